package example;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.util.List;
import org.testgraph.EntityPersister;

/** Runs with neither CDI nor JTA on the class path. */
public final class WithoutCdi {
  private WithoutCdi() {}

  public static void main(String[] arguments) {
    for (String absent :
        List.of("jakarta/enterprise/inject/spi/CDI.class", "jakarta/transaction/Status.class")) {
      if (ClassLoader.getSystemResource(absent) != null) {
        throw new AssertionError("TestGraph brought in " + absent);
      }
    }
    try (EntityManagerFactory factory = Persistence.createEntityManagerFactory("example");
        EntityManager em = factory.createEntityManager()) {
      EntityPersister persister = EntityPersister.of(em);
      Family.run(persister);
    }
  }
}
