package org.testgraph.internal;

import jakarta.persistence.EntityManager;

/** Gives the EntityManager for the current thread and transaction. */
@FunctionalInterface
public interface EntityManagerSource {
  EntityManager get();

  /** Whether even a read should have a JTA transaction, to get a persistence context of its own. */
  default boolean readsInTransaction() {
    return false;
  }
}
