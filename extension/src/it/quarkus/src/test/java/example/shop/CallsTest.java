package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.hibernate.engine.spi.ManagedEntity;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.Finding;
import org.testgraph.Fixture;
import org.testgraph.Plan;
import org.testgraph.TestGraph;

/** Each call on Quarkus's enhanced entities, with no transaction of the test's. */
@QuarkusTest
class CallsTest {
  @Inject @TestGraph EntityPersister persister;
  @Inject @TestGraph Fixture fixture;
  @Inject Billing billing;

  @AfterEach
  void cleanUp() {
    fixture.close();
    assertEquals(0, Rows.all("shop"));
  }

  private Invoice invoiceWithAgent() {
    return fixture.create(Invoice.class, invoice -> invoice.agent = new Agent());
  }

  @Test
  void createMeetsThePatternAndSetsBothSides() {
    Invoice invoice = fixture.create(Invoice.class);

    assertInstanceOf(ManagedEntity.class, invoice);
    assertEquals(List.of(invoice), List.copyOf(invoice.customer.invoices));
    assertEquals(1, Rows.of("Customer WHERE REGEXP_LIKE(code, '^[A-Z]{2}-[0-9]{4}$')"));
  }

  @Test
  void checkMappingSavesEachEntityAndLeavesNoRow() {
    assertEquals(
        List.of(),
        persister.checkMapping(Object.class).stream()
            .filter(finding -> finding.kind() != Finding.Kind.NULLABILITY)
            .toList());
  }

  @Test
  void createReferrersFillsAnOptionalLink() {
    fixture.createReferrers(fixture.create(Agent.class));

    assertEquals(1, Rows.of("Invoice WHERE agent_id IS NOT NULL"));
  }

  @Test
  void theSetUpBeanGivesItsRecipe() {
    assertEquals("Agent 1", fixture.create(Agent.class).name);
  }

  @Test
  void mergeSavesAnEditAndReloadReadsIt() {
    Invoice invoice = invoiceWithAgent();
    invoice.total = 7;
    invoice.agent = null;

    persister.merge(invoice);

    assertEquals(1, Rows.of("Invoice WHERE total = 7 AND agent_id IS NULL AND version = 1"));
    assertEquals(7, persister.reload(invoice).total);
  }

  @Test
  void aPreviewWritesNothingAndRemoveUnlinks() {
    Agent agent = invoiceWithAgent().agent;

    assertEquals(1, persister.preview().remove(agent).count(Plan.Action.UNLINK, Invoice.class));
    assertEquals(1, Rows.of("Agent"));
    persister.remove(agent);

    assertEquals(0, Rows.of("Agent"));
    assertEquals(1, Rows.of("Invoice WHERE agent_id IS NULL"));
  }

  @Test
  void aPlainRemoveGoesThroughTheHook() {
    billing.dismiss(invoiceWithAgent().agent.id);

    assertEquals(0, Rows.of("Agent"));
    assertEquals(1, Rows.of("Invoice WHERE agent_id IS NULL"));
  }

  @Test
  void aBeanPurgesByAnUnloadedReference() {
    Invoice other = fixture.create(Invoice.class);

    billing.forget(fixture.create(Invoice.class).customer.id);

    assertEquals(1, Rows.of("Invoice"));
    assertEquals(1, Rows.of("Invoice WHERE id = " + other.id));
  }

  @Test
  void aCheckpointTakesOutWhatABeanSaved() {
    Invoice older = fixture.create(Invoice.class, invoice -> invoice.total = 1);

    try (Fixture checkpoint = persister.checkpoint()) {
      billing.charge(older.customer.id, 2);
      billing.charge(checkpoint.create(Customer.class).id, 4);
      assertEquals(7, billing.revenue());
    }

    assertEquals(1, billing.revenue());
  }

  @Test
  void itWorksOnAThreadWithNoRequest() throws Exception {
    FutureTask<Integer> total =
        new FutureTask<>(
            () -> {
              Invoice invoice = fixture.create(Invoice.class, each -> each.total = 5);
              int read = persister.reload(invoice).total;
              fixture.close();
              return read;
            });
    new Thread(total).start();

    assertEquals(5, total.get());
  }
}
