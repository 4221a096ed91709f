package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import jakarta.inject.Inject;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

@ExtendWith(ArquillianExtension.class)
class BillingTest {
  @Inject @TestGraph Fixture fixture;
  @Inject Billing billing;

  @Deployment
  static WebArchive deployment() {
    return ShrinkWrap.create(WebArchive.class)
        .addClasses(Billing.class, Customer.class, Invoice.class)
        .addAsResource("META-INF/persistence.xml");
  }

  @Test
  void addsUpTheInvoices() {
    fixture.createAll(Invoice.class, 3, (invoice, i) -> invoice.total = 10);

    assertEquals(30, billing.revenue());
  }
}
