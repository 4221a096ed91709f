package example.shop;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.transaction.Transactional;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

@ApplicationScoped
@Transactional
public class Billing {
  @Inject EntityManager em;
  @Inject @TestGraph EntityPersister persister;

  public long revenue() {
    return em.createQuery("SELECT COALESCE(SUM(total), 0) FROM Invoice", Long.class)
        .getSingleResult();
  }

  public void charge(long customerId, int total) {
    Invoice invoice = new Invoice();
    invoice.customer = em.getReference(Customer.class, customerId);
    invoice.total = total;
    em.persist(invoice);
  }

  public void forget(long customerId) {
    persister.purge(em.getReference(Customer.class, customerId));
  }

  public void dismiss(long agentId) {
    em.remove(em.find(Agent.class, agentId));
  }
}
