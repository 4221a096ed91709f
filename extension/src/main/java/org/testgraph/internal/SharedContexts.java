package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import java.util.Optional;

/**
 * A host whose EntityManager stands for a different persistence context in each transaction. The
 * core finds such hosts as services, and so names none.
 */
public interface SharedContexts {
  /** Empty unless the EntityManager is this host's. Must work without the host's classes. */
  Optional<EntityManagerSource> sourceOf(EntityManager em);
}
