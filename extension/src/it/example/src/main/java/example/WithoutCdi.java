package example;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import java.util.List;
import org.testgraph.EntityPersister;

/** Runs with no CDI and just one provider on the class path, and on EclipseLink with no JTA. */
public final class WithoutCdi {
  private WithoutCdi() {}

  public static void main(String[] arguments) {
    boolean hibernate = ClassLoader.getSystemResource("org/hibernate/Session.class") != null;
    String other =
        hibernate ? "org/eclipse/persistence/Version.class" : "jakarta/transaction/Status.class";
    for (String absent : List.of("jakarta/enterprise/inject/spi/CDI.class", other)) {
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
