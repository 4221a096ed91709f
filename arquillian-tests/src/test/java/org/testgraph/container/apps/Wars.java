package org.testgraph.container.apps;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.RequestScoped;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceUnit;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** The servlets and producers of an EAR's WARs. */
public final class Wars {
  private Wars() {}

  public static class First extends ModuleProbe {
    private static final long serialVersionUID = 1L;
    @Inject @TestGraph EntityPersister persister;

    @Override
    protected EntityPersister persister() {
      return persister;
    }
  }

  public static class Second extends ModuleProbe {
    private static final long serialVersionUID = 1L;
    @Inject @TestGraph EntityPersister persister;

    @Override
    protected EntityPersister persister() {
      return persister;
    }
  }

  /** Gets a new persister for each call. */
  public static class LookingUp extends ModuleProbe {
    private static final long serialVersionUID = 1L;
    @Inject @Any Instance<EntityPersister> persisters;

    @Override
    protected EntityPersister persister() {
      return persisters.select(TestGraph.Literal.INSTANCE).get();
    }

    @Override
    protected Object run(String call, String text) throws Exception {
      return call.equals("saveInNorth")
          ? persisters.select(TestGraph.Literal.of("north")).get().persist(new Note(text))
          : super.run(call, text);
    }
  }

  /** Also saves without TestGraph, in a resource-local unit that the server has opened. */
  public static class WithFactory extends ModuleProbe {
    private static final long serialVersionUID = 1L;

    @Inject @TestGraph EntityPersister persister;
    @PersistenceUnit EntityManagerFactory factory;

    @Override
    protected EntityPersister persister() {
      return persister;
    }

    @Override
    protected Object run(String call, String text) throws Exception {
      if (!call.equals("saveByHand")) {
        return super.run(call, text);
      }
      try (EntityManager em = factory.createEntityManager()) {
        em.getTransaction().begin();
        em.persist(new Note(text));
        em.getTransaction().commit();
        return "saved";
      }
    }
  }

  public static class Referring extends ModuleProbe {
    private static final long serialVersionUID = 1L;
    @Inject @TestGraph EntityPersister persister;
    @PersistenceContext EntityManager em;

    @Override
    protected EntityPersister persister() {
      return persister;
    }
  }

  /** Gets a new persister for each call, for a unit that only this servlet names. */
  public static class Naming extends ModuleProbe {
    private static final long serialVersionUID = 1L;

    @Inject
    @TestGraph(unitName = "named")
    Instance<EntityPersister> persisters;

    @PersistenceContext EntityManager em;

    @Override
    protected EntityPersister persister() {
      return persisters.get();
    }
  }

  @ApplicationScoped
  public static class ProducerMethod {
    @PersistenceUnit(unitName = "produced")
    EntityManagerFactory factory;

    @Produces
    @RequestScoped
    EntityManager open() {
      return factory.createEntityManager();
    }

    void close(@Disposes EntityManager em) {
      em.close();
    }
  }

  @Dependent
  public static class ProducerField {
    @Produces @TestGraph @PersistenceContext EntityManager em;
  }
}
