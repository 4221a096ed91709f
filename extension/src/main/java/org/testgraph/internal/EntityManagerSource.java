package org.testgraph.internal;

import jakarta.persistence.EntityManager;

/** Gives the EntityManager for the current thread and transaction. */
@FunctionalInterface
public interface EntityManagerSource {
  EntityManager get();
}
