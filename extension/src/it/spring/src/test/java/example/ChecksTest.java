package example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.transaction.annotation.Transactional;
import org.testgraph.EntityPersister;
import org.testgraph.Plan;

@SpringBootTest
class ChecksTest {
  @Autowired EntityPersister persister;
  @Autowired BookRepository books;

  @Test
  void theMappingIsSound() {
    assertThat(persister.checkMapping(Object.class)).isEmpty();
    assertThat(books.count()).isZero();
  }

  @Test
  @Transactional
  void bothChecksWorkInATestsTransaction() {
    Plan plan = persister.createReferrers(persister.create(Author.class));

    assertThat(persister.checkMapping(Book.class)).isEmpty();
    assertThat(plan.count(Plan.Action.INSERT, Book.class)).isEqualTo(1);
    assertThat(books.count()).isEqualTo(1);
  }
}
