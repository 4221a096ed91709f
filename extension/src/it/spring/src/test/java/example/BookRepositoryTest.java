package example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.testgraph.Fixture;

@DataJpaTest
class BookRepositoryTest {
  @Autowired Fixture fixture;
  @Autowired BookRepository books;

  @Test
  void findsABookByItsTitle() {
    Book emma = fixture.create(Book.class, book -> book.title = "Emma");
    fixture.create(Book.class);

    assertThat(books.findByTitle("Emma")).containsExactly(emma);
  }
}
