package example;

import jakarta.ejb.Stateless;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;

@Stateless
public class Billing {
  @PersistenceContext EntityManager em;

  public long revenue() {
    long sum =
        em.createQuery("SELECT i FROM Invoice i", Invoice.class)
            .getResultStream()
            .mapToLong(invoice -> invoice.total)
            .sum();
    System.getLogger("example").log(System.Logger.Level.INFO, "Revenue: " + sum);
    return sum;
  }
}
