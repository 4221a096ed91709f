package example.shop;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.testgraph.EntityPersister;

/** Gives each example an empty database, and a way to look into it past JPA. */
abstract class EmptyShop {
  @AutoClose final EntityManagerFactory factory = Persistence.createEntityManagerFactory("shop");
  final EntityManager em = factory.createEntityManager();
  final EntityPersister persister = EntityPersister.of(em);
  final Shop shop = new Shop(em);

  long rows(String from) {
    return ((Number) em.createNativeQuery("SELECT COUNT(*) FROM " + from).getSingleResult())
        .longValue();
  }

  long allRows() {
    return List.of("Country", "Customer", "Invoice", "Line", "Payment", "Product", "Review")
        .stream()
        .mapToLong(this::rows)
        .sum();
  }
}
