package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.util.function.Function;
import org.testgraph.GraphException;
import org.testgraph.internal.fixture.Origin;

/** Finds the way back to the database that a fixture or a snapshot has worked on. */
final class Reach {
  private Reach() {}

  /** Uses the source, or a new EntityManager if the source has ended or leads elsewhere. */
  static <T> T through(
      EntityManagerSource source, Origin origin, Function<EntityManagerSource, T> work) {
    if (canStillReach(origin, source)) {
      return work.apply(source);
    }
    try (EntityManager em = origin.reopen()) {
      return work.apply(() -> em);
    }
  }

  static boolean canStillReach(Origin origin, EntityManagerSource source) {
    try {
      return source.reading(current -> leadsTo(origin, current));
    } catch (RuntimeException failure) {
      if (failure instanceof PersistenceException
          && !(failure instanceof GraphException)
          && !origin.hasLostItsTenant()) {
        // The host has given no transaction, and one of ours would commit past the caller's.
        throw failure;
      }
      return false;
    }
  }

  static boolean leadsTo(Origin origin, EntityManagerSource source) {
    try {
      EntityManager em = source.get();
      return em.isOpen() && !origin.isElsewhereThan(em, Providers.of(em));
    } catch (RuntimeException scopeHasEnded) {
      return false;
    }
  }
}
