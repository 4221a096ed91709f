package org.testgraph.internal.spring;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import jakarta.persistence.RollbackException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionDefinition;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.transaction.Transaction;

/**
 * A Spring transaction for one call. Under open-in-view the transaction begins only at the first
 * write, because a rollback after a refusal would detach all the view's objects.
 */
final class OwnTransaction implements EntityManagerSource, Transaction {
  /**
   * With REQUIRED, a call from an after-commit callback would join a transaction that has already
   * ended.
   */
  private static final TransactionDefinition NEW =
      new DefaultTransactionDefinition(TransactionDefinition.PROPAGATION_REQUIRES_NEW);

  private final PlatformTransactionManager manager;
  private final EntityManagerFactory factory;

  /** The EntityManager that outlives the transaction, if there is one. */
  private final @Nullable EntityManager view;

  private @Nullable Provider provider;
  private @Nullable TransactionStatus status;
  private @Nullable RuntimeException afterCommit;
  private boolean written;
  private boolean committed;

  private OwnTransaction(PlatformTransactionManager manager, EntityManagerFactory factory) {
    this.manager = manager;
    this.factory = factory;
    EntityManagerHolder bound = boundTo(factory);
    view = bound == null || bound.isSynchronizedWithTransaction() ? null : bound.getEntityManager();
  }

  /**
   * Runs the work in a new transaction, which is rolled back unless the work commits it. A read
   * never commits.
   */
  static <T> T run(
      PlatformTransactionManager manager,
      EntityManagerFactory factory,
      Function<EntityManagerSource, T> work) {
    OwnTransaction own = new OwnTransaction(manager, factory);
    T result;
    try {
      if (own.view == null) {
        own.begin();
      }
      result = work.apply(own);
    } finally {
      own.rollBack();
    }
    if (own.afterCommit != null) {
      throw own.afterCommit;
    }
    return result;
  }

  static @Nullable EntityManagerHolder boundTo(EntityManagerFactory factory) {
    return (EntityManagerHolder) TransactionSynchronizationManager.getResource(factory);
  }

  @Override
  public EntityManager get() {
    return view != null ? view : requireNonNull(boundTo(factory)).getEntityManager();
  }

  @Override
  public Transaction localTransaction(Provider provider) {
    this.provider = provider;
    if (provider.loadsOnlyInTransaction()) {
      begin();
    }
    return this;
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public void beforeWrite() {
    written = true;
    begin();
    if (requireNonNull(boundTo(factory)).getEntityManager() != get()) {
      throw new IllegalStateException(
          "Spring began the call's transaction with another EntityManager than the open view's."
              + " Make the call in a transaction of this unit.");
    }
  }

  private void begin() {
    if (status != null) {
      return;
    }
    try {
      status = manager.getTransaction(NEW);
    } catch (TransactionException failure) {
      String advice =
          TransactionSynchronizationManager.isActualTransactionActive()
              ? " The running transaction is not this unit's. If it has the same DataSource, let"
                  + " the unit's JpaTransactionManager run it."
              : "";
      throw new PersistenceException(
          "Could not begin the call's transaction: %s.%s"
              .formatted(failure.getMostSpecificCause(), advice),
          failure);
    }
    if (TransactionSynchronizationManager.isSynchronizationActive()) {
      TransactionSynchronizationManager.registerSynchronization(
          new TransactionSynchronization() {
            @Override
            public void afterCompletion(int outcome) {
              committed = outcome == STATUS_COMMITTED;
            }
          });
    }
  }

  @Override
  public boolean isOwn() {
    return true;
  }

  @Override
  public void succeed() {
    try {
      if (status != null) {
        manager.commit(status);
      }
    } catch (RuntimeException failure) {
      if (!committed) {
        throw new RollbackException(
            "The call's transaction did not commit: " + failure.getMessage(), failure);
      }
      // The failure comes from an after-commit callback, and is thrown only after the call. The
      // rows are saved, so the objects must keep their ids.
      afterCommit = failure;
    }
  }

  @Override
  public void fail(boolean refusal) {
    TransactionStatus begun = status;
    Provider unit = requireNonNull(provider);
    if (view == null) {
      rollBack();
    } else if (begun == null) {
      if (!refusal) {
        unit.dropHalfRead();
      }
    } else if (begun.isCompleted()) {
      unit.rollBackFailedCommit();
    } else if (refusal && !written && !begun.isRollbackOnly()) {
      unit.commitReads(() -> manager.commit(begun));
    } else {
      rollBack();
    }
  }

  private void rollBack() {
    if (status != null && !status.isCompleted()) {
      manager.rollback(status);
    }
  }
}
