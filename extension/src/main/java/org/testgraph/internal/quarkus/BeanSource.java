package org.testgraph.internal.quarkus;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.util.TypeLiteral;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.Providers;

/** The EntityManager of one injected persister. It is found at first use, once its unit runs. */
final class BeanSource implements EntityManagerSource {
  private static final Type SET_UP = new TypeLiteral<UnaryOperator<EntityPersister>>() {}.getType();

  private final String unitName;
  private final BeanLookup<EntityManager> entityManagers;
  private final BeanLookup<UnaryOperator<EntityPersister>> setUps;
  private volatile @Nullable EntityManager found;
  private volatile Runnable forget = () -> {};

  BeanSource(BeanManager beans, String unitName) {
    this.unitName = unitName;
    entityManagers = new BeanLookup<>(beans, EntityManager.class, "EntityManager");
    setUps = new BeanLookup<>(beans, SET_UP, "UnaryOperator<EntityPersister>");
  }

  @Override
  public EntityManager get() {
    EntityManager em = found;
    return em != null ? em : find();
  }

  private synchronized EntityManager find() {
    EntityManager em = found;
    if (em == null) {
      em = new UnitChoice(entityManagers).choose(unitName);
      found = em;
    }
    return em;
  }

  /** Outside a transaction Quarkus gives the request's session, which is stale, or none at all. */
  @Override
  public boolean readsInTransaction() {
    return true;
  }

  /** A persister outlives a test's transaction, and with it the rows made there to reuse. */
  void onSetUpRolledBack(Runnable forget) {
    this.forget = forget;
  }

  /** The bean that names no unit comes first, so that the unit's own wins. */
  @Override
  public synchronized List<UnaryOperator<EntityPersister>> setUps() {
    List<UnaryOperator<EntityPersister>> all =
        Stream.of("", unitName.isEmpty() ? UnitChoice.unitOf(get()) : unitName)
            .distinct()
            .flatMap(name -> setUps.qualified(name).stream())
            .toList();
    if (!all.isEmpty()
        && Providers.of(get()).transactionManager() instanceof TransactionManager manager) {
      forgetOnRollback(manager);
    }
    return all;
  }

  private void forgetOnRollback(TransactionManager manager) {
    try {
      Transaction transaction = manager.getTransaction();
      if (transaction != null) {
        transaction.registerSynchronization(
            new Synchronization() {
              @Override
              public void beforeCompletion() {}

              @Override
              public void afterCompletion(int status) {
                if (status != Status.STATUS_COMMITTED) {
                  forget.run();
                }
              }
            });
      }
    } catch (RollbackException | IllegalStateException tooLate) {
      // Quarkus gives such a transaction no connection, so the beans can save nothing in it.
    } catch (SystemException e) {
      throw new PersistenceException("Could not watch the JTA transaction: " + e.getMessage(), e);
    }
  }

  synchronized void release() {
    setUps.release();
    entityManagers.release();
  }
}
