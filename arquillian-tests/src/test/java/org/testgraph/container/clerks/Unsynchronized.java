package org.testgraph.container.clerks;

import static jakarta.persistence.SynchronizationType.UNSYNCHRONIZED;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.function.BiConsumer;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

@Stateless
public class Unsynchronized {
  @Inject
  @TestGraph(unitName = "library")
  EntityPersister persister;

  @PersistenceContext(unitName = "library", synchronization = UNSYNCHRONIZED)
  EntityManager em;

  public void run(BiConsumer<EntityManager, EntityPersister> work) {
    work.accept(em, persister);
  }
}
