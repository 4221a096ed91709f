package example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import jakarta.persistence.PersistenceException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.support.TransactionTemplate;
import org.testgraph.Fixture;

/** A close in a transaction that cannot do the clean-up leaves that to a later one. */
@SpringBootTest
class CloseInTransactionsTest {
  @Autowired Fixture fixture;
  @Autowired BookRepository books;
  @Autowired DataSource dataSource;
  @Autowired PlatformTransactionManager manager;

  @Test
  void itDoesNotCommitPastATransactionOfPlainJdbc() {
    Book book = fixture.create(Book.class);

    new TransactionTemplate(new DataSourceTransactionManager(dataSource))
        .executeWithoutResult(
            status -> assertThatThrownBy(fixture::close).isInstanceOf(PersistenceException.class));

    assertThat(books.existsById(book.id)).isTrue();
  }

  @Test
  void itKeepsTheIdsThatOnlyAnOuterTransactionCanSee() {
    TransactionTemplate inner = new TransactionTemplate(manager);
    inner.setPropagationBehavior(TransactionDefinition.PROPAGATION_REQUIRES_NEW);
    Book book =
        new TransactionTemplate(manager)
            .execute(
                outer -> {
                  Book made = fixture.create(Book.class);
                  inner.executeWithoutResult(status -> fixture.close());
                  return made;
                });

    fixture.close();

    assertThat(books.existsById(book.id)).isFalse();
  }
}
