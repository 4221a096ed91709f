package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.transaction.TransactionDefinition.PROPAGATION_REQUIRES_NEW;

import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestInstance.Lifecycle;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.Commit;
import org.springframework.test.context.transaction.TestTransaction;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;
import org.testgraph.Fixture;

/** Each test leaves rows, and the next one, or the end of the class, finds that they are gone. */
@DataJpaTest
@Import(CleanUpTest.Shelves.class)
class CleanUpTest {
  @Autowired Fixture fixture;
  @Autowired BookRepository books;

  /** A singleton, whose fixture lives as long as the cached context. */
  static class Shelves {
    @Autowired Fixture fixture;
  }

  @BeforeEach
  void nothingIsLeft(@Autowired DataSource database) {
    assertThat(Units.authorsIn(database)).isEmpty();
  }

  @AfterAll
  static void nothingIsLeftAtTheEnd(@Autowired DataSource database) {
    assertThat(Units.authorsIn(database)).isEmpty();
  }

  @Test
  void afterARollback() {
    fixture.create(Book.class);

    assertThat(books.count()).isOne();
  }

  @Test
  @Commit
  void afterACommit() {
    fixture.create(Book.class);

    assertThat(books.count()).isOne();
  }

  @Test
  void afterACommitAndThenARollback() {
    fixture.create(Book.class);
    TestTransaction.flagForCommit();
    TestTransaction.end();
    TestTransaction.start();
    fixture.create(Book.class);

    assertThat(books.count()).isEqualTo(2);
  }

  @Test
  @Transactional(readOnly = true)
  void afterANewTransactionInAReadOnlyOne(@Autowired PlatformTransactionManager manager) {
    TransactionTemplate inner = new TransactionTemplate(manager);
    inner.setPropagationBehavior(PROPAGATION_REQUIRES_NEW);
    inner.executeWithoutResult(status -> fixture.create(Book.class));

    assertThat(books.count()).isOne();
  }

  @Nested
  @Transactional(propagation = Propagation.NOT_SUPPORTED)
  class WithNoTransaction {
    @Test
    void withWhatARepositoryHasAttached() {
      Book book = new Book();
      book.title = "Emma";
      book.author = fixture.create(Author.class);
      books.save(book);

      assertThat(books.count()).isOne();
    }

    @Test
    void ofAParameter(@Autowired Fixture parameter) {
      parameter.create(Book.class, book -> book.author = fixture.create(Author.class));

      assertThat(books.count()).isOne();
    }

    @RepeatedTest(2)
    void ofAnotherBean(@Autowired Shelves shelves) {
      shelves.fixture.create(Book.class);

      assertThat(books.count()).isOne();
    }

    @Test
    void ofAnotherThread() {
      CompletableFuture.runAsync(() -> fixture.create(Book.class)).join();

      assertThat(books.count()).isOne();
    }
  }

  @Nested
  @TestInstance(Lifecycle.PER_CLASS)
  @Transactional(propagation = Propagation.NOT_SUPPORTED)
  class WithOneInstance {
    final Fixture derived;

    WithOneInstance(@Autowired Fixture injected) {
      derived = injected.withRecipe(Author.class, n -> Units.author("Author " + n));
    }

    @RepeatedTest(2)
    void ofADerivedFixture() {
      derived.create(Book.class);

      assertThat(books.findAll())
          .singleElement()
          .matches(book -> book.author.name.startsWith("Author "));
    }
  }
}
