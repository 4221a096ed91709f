package org.testgraph.internal.hibernate.state;

import jakarta.persistence.PersistenceException;
import jakarta.transaction.RollbackException;
import jakarta.transaction.Status;
import jakarta.transaction.Synchronization;
import jakarta.transaction.SystemException;
import jakarta.transaction.Transaction;
import jakarta.transaction.TransactionManager;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.transaction.JtaTransaction;

/**
 * The actions that wait for the end of one transaction. Each runs once, whoever reports the end.
 */
final class Completion implements Synchronization {
  private final List<Consumer<Boolean>> actions = new ArrayList<>();
  private @Nullable Boolean committed;

  /**
   * Hibernate does not tell a session of a rollback if the session is closed by then, or if a
   * timeout rolls back on another thread. A fixture would keep the ids of rows that are gone.
   */
  void watch(TransactionManager manager) {
    try {
      Transaction transaction = manager.getTransaction();
      if (transaction != null && !register(transaction) && JtaTransaction.isDoomed(manager)) {
        end(false);
      }
    } catch (SystemException e) {
      throw new PersistenceException("Could not watch the JTA transaction: " + e.getMessage(), e);
    }
  }

  /** A transaction that has begun to commit refuses too. Its end is left to the session. */
  private boolean register(Transaction transaction) throws SystemException {
    try {
      transaction.registerSynchronization(this);
      return true;
    } catch (RollbackException | IllegalStateException tooLate) {
      return false;
    }
  }

  synchronized boolean hasEnded() {
    return committed != null;
  }

  synchronized void add(Consumer<Boolean> action) {
    if (committed == null) {
      actions.add(action);
    } else {
      action.accept(committed);
    }
  }

  synchronized void end(boolean hasCommitted) {
    if (committed == null) {
      committed = hasCommitted;
      actions.forEach(action -> action.accept(hasCommitted));
      actions.clear();
    }
  }

  @Override
  public void beforeCompletion() {}

  @Override
  public void afterCompletion(int status) {
    end(status == Status.STATUS_COMMITTED);
  }
}
