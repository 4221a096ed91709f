package example;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.function.UnaryOperator;
import javax.sql.DataSource;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.Order;
import org.springframework.test.annotation.Commit;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;

@DataJpaTest
@Import({TestData.class, SetUpTest.More.class})
class SetUpTest {
  @Autowired EntityPersister persister;
  @Autowired DataSource database;

  static class More {
    @Bean
    @Order(1)
    UnaryOperator<EntityPersister> names() {
      return persister -> persister.withRecipe(Author.class, n -> Units.author("Author " + n));
    }

    @Bean
    UnaryOperator<String> unrelated() {
      return String::strip;
    }
  }

  /** The second run has the same persister, and the first one's author was rolled back. */
  @RepeatedTest(2)
  void theBeansSetUpThePersister() {
    List<Book> books = persister.createAll(Book.class, 2, (book, index) -> {});

    assertThat(books.get(0).author).isSameAs(books.get(1).author);
    assertThat(Units.authorsIn(database)).containsExactly("Author 1");
  }

  @RepeatedTest(2)
  @Commit
  void theBeansSetUpAFixture(@Autowired Fixture fixture) {
    fixture.create(Book.class);
    fixture.create(Book.class);

    assertThat(Units.authorsIn(database)).containsExactly("Author 1");
  }
}
