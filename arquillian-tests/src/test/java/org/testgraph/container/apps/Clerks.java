package org.testgraph.container.apps;

import static jakarta.ejb.TransactionAttributeType.NOT_SUPPORTED;
import static jakarta.ejb.TransactionAttributeType.REQUIRES_NEW;
import static jakarta.persistence.PersistenceContextType.EXTENDED;
import static jakarta.persistence.SynchronizationType.UNSYNCHRONIZED;

import jakarta.ejb.Stateful;
import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** EJBs that run a test's code in their own transaction and kind of persistence context. */
public final class Clerks {
  private Clerks() {}

  @Stateless
  public static class Unsynchronized {
    @Inject
    @TestGraph(unitName = "library")
    EntityPersister persister;

    @PersistenceContext(unitName = "library", synchronization = UNSYNCHRONIZED)
    EntityManager em;

    public void run(BiConsumer<EntityManager, EntityPersister> work) {
      work.accept(em, persister);
    }
  }

  /** Its context is declared in ejb-jar.xml. */
  @Stateful(name = "Described")
  @TransactionAttribute(NOT_SUPPORTED)
  public static class Described {
    @Inject
    @TestGraph(unitName = "library")
    EntityPersister persister;

    EntityManager em;

    public void run(BiConsumer<EntityManager, EntityPersister> work) {
      work.accept(em, persister);
    }
  }

  @Stateful
  @TransactionAttribute(NOT_SUPPORTED)
  public static class Extended {
    @Inject
    @TestGraph(unitName = "library")
    EntityPersister persister;

    private EntityManager em;

    @PersistenceContext(unitName = "library", type = EXTENDED)
    void setEm(EntityManager em) {
      this.em = em;
    }

    public void run(BiConsumer<EntityManager, EntityPersister> work) {
      work.accept(em, persister);
    }
  }

  /** Declares no context. */
  @Stateless
  public static class Helper {
    @Inject
    @TestGraph(unitName = "library")
    EntityPersister persister;

    public void run(Consumer<EntityPersister> work) {
      work.accept(persister);
    }

    @TransactionAttribute(REQUIRES_NEW)
    public void runApart(Consumer<EntityPersister> work) {
      work.accept(persister);
    }
  }

  /** Shows by its count whether the container has kept the instance. */
  @Stateful
  public static class Counter {
    @Inject
    @TestGraph(unitName = "library")
    EntityPersister persister;

    private int calls;

    public int run(Consumer<EntityPersister> work) {
      calls++;
      work.accept(persister);
      return calls;
    }
  }
}
