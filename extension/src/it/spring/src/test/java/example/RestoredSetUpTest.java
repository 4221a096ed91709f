package example;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.context.annotation.Import;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.junit.RestoreDatabase;

@RestoreDatabase
@DataJpaTest
@Import(TestData.class)
@Transactional(propagation = Propagation.NOT_SUPPORTED)
class RestoredSetUpTest {
  @Autowired EntityPersister persister;

  @RepeatedTest(2)
  void whatASetUpBeanMadeToReuseIsMadeAgain(Snapshot snapshot) {
    persister.create(Book.class);
    persister.create(Book.class);

    assertThat(snapshot.diff().inserted(Author.class)).hasSize(1);
  }
}
