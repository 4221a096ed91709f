package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.HashMap;
import java.util.Map;
import org.testgraph.GraphException;

/**
 * Where a fixture saved its rows, for closing it after its EntityManager has been closed.
 *
 * @param properties those that the EntityManager had set for itself, such as its tenant
 */
record Origin(EntityManagerFactory factory, Map<String, Object> properties) {

  static Origin of(EntityManager em) {
    EntityManagerFactory factory = em.getEntityManagerFactory();
    Map<String, Object> shared = factory.getProperties();
    Map<String, Object> own = new HashMap<>(em.getProperties());
    own.entrySet().removeIf(entry -> entry.getValue() == shared.get(entry.getKey()));
    return new Origin(factory, own);
  }

  /** Factories of one unit and database share a metamodel, for as long as one of them is open. */
  @SuppressWarnings("ReferenceEquality")
  boolean isElsewhereThan(EntityManager em) {
    return factory.isOpen()
        && factory.getMetamodel() != em.getEntityManagerFactory().getMetamodel();
  }

  EntityManager reopen() {
    if (!factory.isOpen()) {
      throw new GraphException(
          "Cannot close the fixture: its EntityManagerFactory is closed, so its rows stay. Close"
              + " the fixture before the factory.");
    }
    return factory.createEntityManager(properties);
  }
}
