package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.quarkus.test.TestTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.junit.RestoreDatabase;

@RestoreDatabase
@QuarkusTest
class RestoreTest {
  @Inject Billing billing;

  @BeforeAll
  static void oneAgentForTheClass(EntityPersister persister) {
    persister.create(Agent.class);
  }

  @RepeatedTest(2)
  void aChargeIsAnInvoice(EntityPersister persister, Snapshot snapshot) {
    billing.charge(persister.create(Customer.class).id, 10);

    assertEquals(10, snapshot.diff().inserted(Invoice.class).get(0).total);
    assertEquals(3, Rows.all("shop"));
  }

  @RepeatedTest(2)
  @TestTransaction
  void aDiffSeesTheTestsTransaction(EntityPersister persister, Snapshot snapshot) {
    persister.purgeAll(Agent.class);

    assertEquals(1, snapshot.diff().deleted(Agent.class).size());
  }

  @AfterAll
  static void theAgentIsLeft() {
    assertEquals(1, Rows.all("shop"));
  }
}
