package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import io.quarkus.test.TestTransaction;
import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.Status;
import jakarta.transaction.UserTransaction;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.RemoveBlockedException;
import org.testgraph.TestGraph;

@QuarkusTest
class TransactionsTest {
  @Inject @TestGraph EntityPersister persister;
  @Inject @TestGraph Fixture fixture;
  @Inject UserTransaction transaction;
  @Inject EntityManager em;

  @AfterEach
  void cleanUp() {
    fixture.close();
    assertEquals(0, Rows.all("shop"));
  }

  @Test
  @TestTransaction
  void aCallJoinsTheTestsTransactionAndItsSession() {
    Invoice invoice = persister.create(Invoice.class);

    assertTrue(em.contains(invoice));
    assertEquals(0, Rows.of("Invoice"));
  }

  @Test
  @TestTransaction
  void aFixtureForgetsWhatWasRolledBack() {
    assertTrue(em.contains(fixture.create(Invoice.class)));
  }

  @Test
  void anEditOfAnEnhancedEntityIsFlushedWithTheCall() throws Exception {
    Long id = fixture.create(Invoice.class).id;

    transaction.begin();
    Invoice invoice = em.find(Invoice.class, id);
    invoice.agent = TestData.agent(1);
    invoice.total = 3;
    fixture.persist(invoice);
    transaction.commit();

    assertEquals(1, Rows.of("Invoice WHERE total = 3 AND agent_id IS NOT NULL"));
  }

  @Test
  void aCreateThatTriesAgainKeepsWhatItsValuesHaveSaved() {
    fixture.create(Reminder.class, reminder -> reminder.sender = fixture.create(Agent.class));
    fixture.create(Reminder.class, reminder -> fixture.create(Agent.class));

    assertEquals(2, Rows.of("Reminder"));
    assertEquals(2, Rows.of("Agent"));
  }

  @Test
  void aRefusalLeavesTheTransactionUsable() throws Exception {
    transaction.begin();
    Invoice invoice = fixture.create(Invoice.class);
    assertThrows(RemoveBlockedException.class, () -> persister.remove(invoice.customer));
    transaction.commit();

    assertEquals(1, Rows.of("Invoice"));
  }

  @Test
  void aFailureMarksTheTransaction() throws Exception {
    Agent agent = new Agent();
    agent.name = "x".repeat(256);

    transaction.begin();
    assertThrows(PersistenceException.class, () -> persister.persist(agent));
    int status = transaction.getStatus();
    transaction.rollback();

    assertEquals(Status.STATUS_MARKED_ROLLBACK, status);
  }

  @Test
  void aPersisterOfTheInjectedEntityManagerWorksToo() {
    EntityPersister plain = EntityPersister.of(em);
    Invoice invoice = plain.create(Invoice.class);
    assertEquals(0, plain.reload(invoice).total);

    invoice.total = 2;
    plain.merge(invoice);

    assertEquals(2, plain.reload(invoice).total);
    plain.purge(invoice.customer);
  }
}
