package example.shop;

import jakarta.persistence.EntityManager;
import java.util.List;

/** The code under test. */
final class Shop {
  /** What must run before a customer can be deleted. */
  static final List<String> CLEAN_UP =
      List.of(
          "UPDATE Review r SET r.author = NULL WHERE r.author.id = :id",
          "DELETE FROM Line l WHERE l.invoice.id IN (SELECT i.id FROM Invoice i WHERE i.customer.id"
              + " = :id)",
          "DELETE FROM Invoice i WHERE i.customer.id = :id",
          "DELETE FROM Payment p WHERE p.customer.id = :id");

  private final EntityManager em;

  Shop(EntityManager em) {
    this.em = em;
  }

  long itemsSold() {
    return em.createQuery("SELECT l.quantity FROM Line l", Integer.class).getResultList().stream()
        .mapToLong(Integer::longValue)
        .sum();
  }

  void sell(Customer customer, Product product, int quantity) {
    em.getTransaction().begin();
    Invoice invoice = new Invoice(customer);
    Line line = new Line(invoice, product, quantity);
    invoice.lines.add(line);
    em.persist(invoice);
    em.persist(line);
    em.getTransaction().commit();
  }

  void deleteCustomer(Long id) {
    deleteCustomer(id, CLEAN_UP);
  }

  void deleteCustomer(Long id, List<String> cleanUp) {
    em.getTransaction().begin();
    cleanUp.forEach(jpql -> em.createQuery(jpql).setParameter("id", id).executeUpdate());
    em.clear();
    em.remove(em.find(Customer.class, id));
    em.getTransaction().commit();
  }
}
