package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.inject.Inject;
import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

@QuarkusTest
class BillingTest {
  @Inject @TestGraph Fixture fixture;
  @Inject Billing billing;

  @Test
  void addsUpTheInvoices() {
    fixture.createAll(Invoice.class, 3, (invoice, i) -> invoice.total = 10);

    assertEquals(30, billing.revenue());
  }
}
