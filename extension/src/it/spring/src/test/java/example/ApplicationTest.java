package example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.testgraph.Fixture;

@SpringBootTest
class ApplicationTest extends TransactionRules {
  @Autowired BookRepository books;

  @Test
  void theInjectedPersisterIsNoFixture() {
    assertThat(persister).isNotInstanceOf(Fixture.class);
  }

  @Test
  void itPurgesWhatARepositoryHasSaved() {
    Book book = new Book();
    book.title = "Emma";
    book.author = persister.create(Author.class);
    books.save(book);

    persister.purge(books.findByTitle("Emma").get(0).author);

    assertThat(books.count()).isZero();
  }
}
