package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import jakarta.persistence.PersistenceException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;

/** The README's two jobs, each by hand and with TestGraph. Both ways must leave the same rows. */
class ReadmeTest extends EmptyShop {
  @Test
  void testDataByHand() {
    em.getTransaction().begin();
    var country = new Country("GB", "Britain");
    var customer = new Customer("Ada", country);
    var invoice = new Invoice(customer);
    var product = new Product("Loom");
    var line = new Line(invoice, product, 3);
    List.of(country, customer, invoice, product, line).forEach(em::persist);

    assertEquals(3, shop.itemsSold());

    List.of(line, product, invoice, customer, country).forEach(em::remove);
    em.getTransaction().commit();

    assertEquals(0, allRows());
  }

  @Test
  void testDataWithTestGraph() {
    try (Fixture fixture = persister.fixture()) {
      fixture.create(Line.class, l -> l.quantity = 3);

      assertEquals(3, shop.itemsSold());
    }

    assertEquals(0, allRows());
  }

  @Test
  void aPlainDeleteHitsAForeignKey() {
    Customer customer = customerWithAnInvoiceAndAReview();
    em.getTransaction().begin();
    em.remove(customer);

    assertThrows(PersistenceException.class, em::flush);
    em.getTransaction().rollback();
  }

  @Test
  void aDeleteByHand() {
    Customer customer = customerWithAnInvoiceAndAReview();
    em.getTransaction().begin();

    for (String jpql :
        List.of(
            "UPDATE Review r SET r.author = NULL WHERE r.author = :c",
            "DELETE FROM Line l WHERE l.invoice.customer = :c",
            "DELETE FROM Invoice i WHERE i.customer = :c")) {
      em.createQuery(jpql).setParameter("c", customer).executeUpdate();
    }
    em.remove(customer);

    em.getTransaction().commit();
    checkThatTheCustomerIsGone();
  }

  @Test
  void aDeleteWithTestGraph() {
    Customer customer = customerWithAnInvoiceAndAReview();

    persister.purge(customer);

    checkThatTheCustomerIsGone();
  }

  private Customer customerWithAnInvoiceAndAReview() {
    Customer customer = persister.create(Line.class).invoice.customer;
    persister.create(Review.class, review -> review.author = customer);
    em.clear();
    return em.find(Customer.class, customer.id);
  }

  private void checkThatTheCustomerIsGone() {
    assertEquals(0, rows("Customer") + rows("Invoice") + rows("Line"));
    assertEquals(1, rows("Review WHERE author_id IS NULL"));
  }
}
