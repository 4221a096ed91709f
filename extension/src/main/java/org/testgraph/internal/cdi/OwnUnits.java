package org.testgraph.internal.cdi;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Persistence;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.testgraph.internal.EntityManagerSource;

/** The units that no container manages, which the extension therefore opens and closes itself. */
final class OwnUnits {
  private final Map<String, OpenUnit> units = new HashMap<>();

  /** One EntityManager for each thread, shared by that thread's persisters and fixtures. */
  EntityManagerSource perThread(String name) {
    return open(name, Map.of())::forThread;
  }

  /**
   * One EntityManager for each JTA transaction. GlassFish and Payara deploy only the units that an
   * application refers to, so for any other there is no container's context to join.
   */
  EntityManagerSource perTransaction(String name) {
    OpenUnit unit =
        open(
            name,
            Map.of(
                "jakarta.persistence.transactionType", "JTA",
                "eclipselink.target-server", "Glassfish",
                "eclipselink.weaving", "false"));
    return () -> Jta.forTransaction(unit);
  }

  private synchronized OpenUnit open(String name, Map<String, String> properties) {
    return units.computeIfAbsent(
        name, key -> new OpenUnit(Persistence.createEntityManagerFactory(name, properties)));
  }

  synchronized void close() {
    units.values().forEach(OpenUnit::close);
    units.clear();
  }

  private static final class OpenUnit {
    final EntityManagerFactory factory;
    private final Map<Thread, EntityManager> byThread = new WeakHashMap<>();

    OpenUnit(EntityManagerFactory factory) {
      this.factory = factory;
    }

    synchronized EntityManager forThread() {
      return byThread.compute(
          Thread.currentThread(),
          (thread, em) -> em != null && em.isOpen() ? em : factory.createEntityManager());
    }

    synchronized void close() {
      for (EntityManager em : byThread.values()) {
        if (em.isOpen()) {
          em.close();
        }
      }
      factory.close();
    }
  }

  /** Apart, so that Java SE needs no JTA on the class path. */
  private static final class Jta {
    static EntityManager forTransaction(OpenUnit unit) {
      TransactionSynchronizationRegistry registry =
          (TransactionSynchronizationRegistry)
              ServerUnits.lookUp(ServerUnits.REGISTRY).orElseThrow();
      if (registry.getTransactionKey() == null) {
        EntityManager outside = unit.forThread();
        outside.clear(); // as a container's, it keeps nothing between calls
        return outside;
      }
      if (registry.getResource(unit) instanceof EntityManager known) {
        return known;
      }
      EntityManager em = unit.factory.createEntityManager();
      registry.putResource(unit, em);
      if (registry.getTransactionStatus() == Status.STATUS_ACTIVE) {
        registry.registerInterposedSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {}

              @Override
              public void afterCompletion(int status) {
                em.close();
              }
            });
      }
      return em;
    }
  }
}
