package example.shop;

import static org.junit.jupiter.api.Assertions.assertEquals;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.testgraph.EntityPersister;
import org.testgraph.junit.RestoreDatabase;

@RestoreDatabase
class ItemsSoldTest {
  @AutoClose static EntityManagerFactory factory = Persistence.createEntityManagerFactory("shop");
  @AutoClose EntityManager em = factory.createEntityManager();

  @Test
  void countsEachItem(EntityPersister persister) {
    persister.create(Line.class, line -> line.quantity = 3);

    assertEquals(3, new Shop(em).itemsSold());
  }
}
