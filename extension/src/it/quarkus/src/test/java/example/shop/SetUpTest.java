package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import io.quarkus.test.junit.QuarkusTest;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.transaction.UserTransaction;
import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

@QuarkusTest
class SetUpTest {
  /** The other tests share the application, and must not get the customer. */
  static volatile boolean running;

  @Inject
  @TestGraph(unitName = "archive")
  EntityPersister persister;

  @Inject
  @TestGraph(unitName = "archive")
  Fixture fixture;

  @Inject UserTransaction transaction;

  static class OneCustomer {
    @Produces
    @TestGraph(unitName = "archive")
    UnaryOperator<EntityPersister> forAllInvoices() {
      return given -> running ? given.reusing(given.create(Customer.class)) : given;
    }
  }

  @BeforeEach
  void begin() {
    running = true;
  }

  @AfterEach
  void end() {
    running = false;
  }

  @Test
  void theBeansAreAppliedAgainAfterTheirRowsWereRolledBack() throws Exception {
    for (EntityPersister each : List.of(persister, fixture)) {
      assertNotEquals(
          customerInARolledBackTransaction(each), customerInARolledBackTransaction(each));
    }
  }

  private Long customerInARolledBackTransaction(EntityPersister each) throws Exception {
    transaction.begin();
    try {
      Long id = each.create(Invoice.class).customer.id;
      assertEquals(id, each.create(Invoice.class).customer.id);
      return id;
    } finally {
      transaction.rollback();
    }
  }
}
