package org.testgraph.internal.transaction;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import jakarta.transaction.HeuristicMixedException;
import jakarta.transaction.HeuristicRollbackException;
import jakarta.transaction.InvalidTransactionException;
import jakarta.transaction.NotSupportedException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.Providers;
import org.testgraph.internal.store.Provider;

/**
 * A JTA transaction. It uses the unit's TransactionManager, because container-managed EJBs may not
 * use UserTransaction, and {@code Transactional} would doom the caller's transaction on a refusal.
 */
public final class JtaTransaction implements Transaction {
  private final TransactionManager manager;
  private final EntityManagerSource source;
  private final boolean own;
  private boolean written;

  /**
   * The provider, if the call has its own transaction and a rollback would detach the objects of an
   * older persistence context. Otherwise null.
   */
  private @Nullable Provider older;

  private JtaTransaction(TransactionManager manager, EntityManagerSource source)
      throws SystemException, NotSupportedException {
    this.manager = manager;
    this.source = source;
    own = manager.getStatus() == Status.STATUS_NO_TRANSACTION;
    if (own) {
      manager.begin();
      try {
        GlassFishInvocation.adoptTransaction(manager);
      } catch (PersistenceException e) {
        manager.rollback();
        throw e;
      }
      try {
        Provider provider = Providers.of(source.get());
        older = provider.losesObjectsOnRollback() ? provider : null;
      } catch (RuntimeException | Error e) {
        fail(/* refusal= */ false);
        throw e;
      }
    }
  }

  /**
   * Joins the thread's transaction, or begins a new transaction. The manager is untyped, so that
   * only a JTA unit needs JTA on the class path.
   */
  public static Transaction join(Object manager, EntityManagerSource source) {
    try {
      return new JtaTransaction((TransactionManager) manager, source);
    } catch (SystemException | NotSupportedException e) {
      throw failure("begin", e);
    }
  }

  /** Reads in the caller's transaction, or in a new transaction that is rolled back. */
  public static <T> T read(Object manager, Supplier<T> read) {
    TransactionManager jta = (TransactionManager) manager;
    try {
      if (jta.getStatus() != Status.STATUS_NO_TRANSACTION) {
        return read.get();
      }
      jta.begin();
      try {
        return read.get();
      } finally {
        jta.rollback();
      }
    } catch (SystemException | NotSupportedException e) {
      throw failure("read in", e);
    }
  }

  /** Runs work in a new transaction that is rolled back, while the thread's own is suspended. */
  public static <T> T rolledBack(Object manager, Supplier<T> work) {
    TransactionManager jta = (TransactionManager) manager;
    try {
      jakarta.transaction.Transaction suspended = jta.suspend();
      try {
        jta.begin();
        GlassFishInvocation.adoptTransaction(jta);
        return work.get();
      } finally {
        try {
          rollBackAny(jta);
        } finally {
          if (suspended != null) {
            jta.resume(suspended);
            GlassFishInvocation.adoptTransaction(jta);
          }
        }
      }
    } catch (SystemException | NotSupportedException | InvalidTransactionException e) {
      throw failure("suspend or resume", e);
    }
  }

  /**
   * Tells the action whether the thread's transaction has committed, once that has ended. A
   * transaction that has begun to commit tells nothing.
   */
  public static void watch(Object manager, Consumer<Boolean> action) {
    try {
      jakarta.transaction.Transaction current = ((TransactionManager) manager).getTransaction();
      if (current != null) {
        current.registerSynchronization(new Watch(action));
      }
    } catch (RollbackException | IllegalStateException tooLate) {
      if (isDoomed(manager)) {
        action.accept(false);
      }
    } catch (SystemException e) {
      throw failure("watch", e);
    }
  }

  private record Watch(Consumer<Boolean> action) implements Synchronization {
    @Override
    public void beforeCompletion() {}

    @Override
    public void afterCompletion(int status) {
      action.accept(status == Status.STATUS_COMMITTED);
    }
  }

  private static PersistenceException failure(String verb, Exception cause) {
    return new PersistenceException(
        "Could not %s the JTA transaction: %s".formatted(verb, cause.getMessage()), cause);
  }

  /** Ends the thread's transaction, if it has one. */
  public static void rollBackAny(Object manager) {
    TransactionManager jta = (TransactionManager) manager;
    try {
      if (jta.getStatus() != Status.STATUS_NO_TRANSACTION) {
        jta.rollback();
        GlassFishInvocation.adoptTransaction(jta);
      }
    } catch (SystemException e) {
      throw failure("roll back", e);
    }
  }

  public static boolean isDoomed(Object manager) {
    try {
      int status = ((TransactionManager) manager).getStatus();
      // After a timeout, WildFly rolls back at once and leaves the transaction on the thread.
      return status == Status.STATUS_MARKED_ROLLBACK
          || status == Status.STATUS_ROLLING_BACK
          || status == Status.STATUS_ROLLEDBACK;
    } catch (SystemException e) {
      throw failure("read the status of", e);
    }
  }

  @Override
  public void beforeWrite() {
    written = true;
    EntityManager em = source.get();
    if (!em.isJoinedToTransaction()) {
      em.joinTransaction();
    }
  }

  @Override
  public boolean isOwn() {
    return own;
  }

  @Override
  public void succeed() {
    try {
      if (own) {
        manager.commit();
      }
    } catch (RollbackException
        | HeuristicMixedException
        | HeuristicRollbackException
        | SystemException e) {
      throw new jakarta.persistence.RollbackException(
          "The call's transaction did not commit: " + e.getMessage(), e);
    } finally {
      ended();
    }
  }

  @Override
  public void fail(boolean refusal) {
    try {
      if (manager.getStatus() == Status.STATUS_NO_TRANSACTION) {
        return;
      }
      if (older != null && refusal && !written && manager.getStatus() == Status.STATUS_ACTIVE) {
        // A rollback would detach all the caller's objects, and drop their pending changes.
        older.commitReads(this::succeed);
      } else if (own) {
        manager.rollback();
      } else if (written || !refusal) {
        manager.setRollbackOnly();
      }
    } catch (SystemException e) {
      throw failure("roll back", e);
    } finally {
      ended();
    }
  }

  private void ended() {
    if (own) {
      GlassFishInvocation.adoptTransaction(manager);
    }
  }
}
