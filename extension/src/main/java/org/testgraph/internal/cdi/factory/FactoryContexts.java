package org.testgraph.internal.cdi.factory;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.TransactionSynchronizationRegistry;
import java.util.HashMap;
import java.util.Map;
import java.util.WeakHashMap;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.Providers;
import org.testgraph.internal.cdi.server.Server;

/**
 * The persistence contexts of factories that no container manages. A factory has one context for
 * each JTA transaction, or else for each thread, and all its persisters and fixtures share that
 * context.
 */
public final class FactoryContexts {
  private final Server server;
  private final Map<Thread, Map<Object, EntityManager>> byThread = new WeakHashMap<>();

  public FactoryContexts(Server server) {
    this.server = server;
  }

  public EntityManagerSource of(EntityManagerFactory factory) {
    boolean jta = server.isPresent() && Providers.usesJta(factory);
    return jta ? () -> forTransaction(factory) : () -> forThread(factory);
  }

  /**
   * Identifies a factory by its metamodel, because the proxy of a scoped bean leads to different
   * factories over time.
   */
  private static Object keyOf(EntityManagerFactory factory) {
    return factory.getMetamodel();
  }

  private EntityManager forThread(EntityManagerFactory factory) {
    Object key = keyOf(factory);
    synchronized (this) {
      Map<Object, EntityManager> threads =
          byThread.computeIfAbsent(Thread.currentThread(), thread -> new HashMap<>());
      threads.values().removeIf(em -> !em.isOpen());
      return threads.computeIfAbsent(key, absent -> factory.createEntityManager());
    }
  }

  private EntityManager forTransaction(EntityManagerFactory factory) {
    Object registry = server.synchronizationRegistry();
    if (Jta.isInTransaction(registry)) {
      return Jta.context(registry, factory);
    }
    EntityManager outside = forThread(factory);
    // Like a container's EntityManager, this EntityManager keeps nothing between calls.
    outside.clear();
    return outside;
  }

  public synchronized void close() {
    byThread.values().stream()
        .flatMap(contexts -> contexts.values().stream())
        .filter(EntityManager::isOpen)
        .forEach(EntityManager::close);
    byThread.clear();
  }

  /**
   * The calls to JTA, which have a class of their own so that Java SE needs no JTA on the class
   * path.
   */
  private static final class Jta {
    static boolean isInTransaction(Object registry) {
      return ((TransactionSynchronizationRegistry) registry).getTransactionKey() != null;
    }

    static EntityManager context(Object untyped, EntityManagerFactory factory) {
      TransactionSynchronizationRegistry registry = (TransactionSynchronizationRegistry) untyped;
      Object key = keyOf(factory);
      if (registry.getResource(key) instanceof EntityManager known) {
        return known;
      }
      EntityManager em = factory.createEntityManager();
      registry.putResource(key, em);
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
