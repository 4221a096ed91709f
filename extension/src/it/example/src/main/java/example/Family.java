package example;

import jakarta.persistence.EntityManager;
import java.util.List;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;

/** The same work by hand and with TestGraph. Each run checks its own result. */
public final class Family {
  private Family() {}

  public static void run(EntityPersister persister) {
    EntityManager em = persister.entityManager();
    em.getTransaction().begin();
    byHand(em);
    em.getTransaction().commit();
    withTestGraph(persister);
    try (Fixture fixture = persister.fixture()) {
      Child child = fixture.create(Child.class, c -> c.parent = new Parent());
      System.out.println(persister.preview().remove(child.parent));
    }

    List<?> orphans =
        em.createNativeQuery("SELECT name FROM Child WHERE parent_id IS NULL").getResultList();
    List<?> parents = em.createNativeQuery("SELECT name FROM Parent").getResultList();
    if (!orphans.equals(List.of("Ada", "Ada")) || !parents.isEmpty()) {
      throw new AssertionError("Children with no parent: " + orphans + ", parents: " + parents);
    }
    System.out.println("Both children outlived their parents.");
  }

  private static void byHand(EntityManager em) {
    Parent parent = new Parent("Byron");
    Child child = new Child("Ada", parent);
    parent.children.add(child);
    em.persist(parent);
    em.persist(child);

    parent.children.forEach(c -> c.parent = null);
    em.remove(parent);
  }

  private static void withTestGraph(EntityPersister persister) {
    Child child = persister.persist(new Child("Ada", new Parent("Byron")));

    persister.remove(child.parent);
  }
}
