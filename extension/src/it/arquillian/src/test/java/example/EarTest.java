package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import jakarta.inject.Inject;
import org.jboss.arquillian.container.test.api.Deployment;
import org.jboss.arquillian.junit5.ArquillianExtension;
import org.jboss.shrinkwrap.api.ShrinkWrap;
import org.jboss.shrinkwrap.api.spec.EnterpriseArchive;
import org.jboss.shrinkwrap.api.spec.JavaArchive;
import org.jboss.shrinkwrap.api.spec.WebArchive;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

/** The EAR gets the jar, and the WAR that has no bean gets CDI. */
@ExtendWith(ArquillianExtension.class)
class EarTest {
  @Inject @TestGraph Fixture fixture;
  @Inject Billing billing;

  @Deployment
  static EnterpriseArchive deployment() {
    return ShrinkWrap.create(EnterpriseArchive.class)
        .addAsLibrary(
            ShrinkWrap.create(JavaArchive.class)
                .addClasses(Customer.class, Invoice.class)
                .addAsResource("META-INF/persistence.xml"))
        .addAsModule(ShrinkWrap.create(JavaArchive.class).addClass(Billing.class))
        .addAsModule(ShrinkWrap.create(WebArchive.class).addClass(EarTest.class));
  }

  @Test
  void findsNoRowOfTheOtherTest() {
    fixture.create(Invoice.class, invoice -> invoice.total = 10);

    assertEquals(10, billing.revenue());
  }

  @Test
  void findsNoRowOfTheOtherTestEither() {
    fixture.create(Invoice.class, invoice -> invoice.total = 20);

    assertEquals(20, billing.revenue());
  }
}
