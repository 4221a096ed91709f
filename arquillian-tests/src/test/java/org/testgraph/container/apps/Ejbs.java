package org.testgraph.container.apps;

import jakarta.ejb.Stateless;
import jakarta.enterprise.inject.Produces;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceUnit;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** The beans of an EAR's EJB jars. Each saves a note with the text that it is given. */
public final class Ejbs {
  private Ejbs() {}

  @Stateless(name = "Plain")
  public static class Plain implements Desk {
    @Inject @TestGraph EntityPersister persister;

    @Override
    public void save(String text) {
      persister.persist(new Note(text));
    }
  }

  @Stateless(name = "Referring")
  public static class Referring implements Desk {
    @Inject @TestGraph EntityPersister persister;
    @PersistenceContext EntityManager em;

    @Override
    public void save(String text) {
      if (!em.contains(persister.persist(new Note(text)))) {
        throw new IllegalStateException("The persister is in another context.");
      }
    }
  }

  /** Has the name of its reference in common with {@link South}, and saves in the other's unit. */
  @Stateless(name = "North")
  public static class North implements Desk {
    @PersistenceContext(name = "em", unitName = "north")
    EntityManager em;

    @Inject
    @TestGraph(unitName = "south")
    EntityPersister persister;

    @Override
    public void save(String text) {
      persister.persist(new Note(text));
    }
  }

  @Stateless(name = "South")
  public static class South implements Desk {
    @PersistenceContext(name = "em", unitName = "south")
    EntityManager em;

    @Inject
    @TestGraph(unitName = "north")
    EntityPersister persister;

    @Override
    public void save(String text) {
      persister.persist(new Note(text));
    }
  }

  @Stateless(name = "Producer")
  public static class Producer {
    @PersistenceUnit EntityManagerFactory factory;

    @Produces
    public EntityManager open() {
      return factory.createEntityManager();
    }
  }
}
