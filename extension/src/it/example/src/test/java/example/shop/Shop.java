package example.shop;

import jakarta.persistence.EntityManager;

/** The code under test. */
final class Shop {
  private final EntityManager em;

  Shop(EntityManager em) {
    this.em = em;
  }

  long itemsSold() {
    return em.createQuery("SELECT l.quantity FROM Line l", Integer.class)
        .getResultStream()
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
}
