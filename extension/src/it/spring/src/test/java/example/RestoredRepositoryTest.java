package example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.test.context.transaction.TestTransaction;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.junit.RestoreDatabase;

@DataJpaTest
@RestoreDatabase
class RestoredRepositoryTest {
  @Autowired BookRepository books;

  @BeforeAll
  static void oneBookForTheClass(EntityPersister persister) {
    persister.create(Book.class, book -> book.title = "Emma");
  }

  @RepeatedTest(2)
  @Sql(statements = "UPDATE book SET title = title || '!'")
  void whatATestCommitsIsUndoneOnceItsTransactionHasEnded(
      EntityPersister persister, Snapshot snapshot) {
    Book emma = books.findByTitle("Emma!").get(0);
    Book added = persister.create(Book.class);
    TestTransaction.flagForCommit();
    TestTransaction.end();
    TestTransaction.start();
    books.deleteById(emma.id);

    assertThat(snapshot.diff().inserted(Book.class))
        .extracting(book -> book.id)
        .containsExactly(added.id);
    assertThat(snapshot.diff().deleted(Book.class)).containsExactly(emma.id);
  }

  @AfterAll
  static void theClassesBookIsLeft(@Autowired BookRepository books) {
    assertThat(books.findAll()).extracting(book -> book.title).containsExactly("Emma");
  }
}
