package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.testgraph.Diff;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.junit.RestoreDatabase;

@RestoreDatabase
class SalesTest {
  @AutoClose static EntityManagerFactory factory = Persistence.createEntityManagerFactory("shop");
  @AutoClose EntityManager em = factory.createEntityManager();

  @Test
  void aSaleWritesOneInvoiceLine(EntityPersister persister, Snapshot snapshot) {
    Customer customer = persister.create(Customer.class);
    Product product = persister.create(Product.class);

    new Shop(em).sell(customer, product, 2);

    Diff diff = snapshot.diff();
    assertEquals(1, diff.inserted(Line.class).size(), diff::toString);
  }
}
