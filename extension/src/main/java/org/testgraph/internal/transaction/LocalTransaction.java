package org.testgraph.internal.transaction;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityTransaction;
import java.util.function.Supplier;
import org.testgraph.internal.store.Provider;

/**
 * A resource-local transaction. The call's own transaction begins only at the first write, because
 * a rollback after a refusal would detach all the caller's objects. If the provider needs the
 * transaction earlier, a refusal commits the empty transaction instead.
 */
public final class LocalTransaction implements Transaction {
  private final EntityTransaction transaction;
  private final Provider provider;
  private boolean own;
  private boolean written;

  public LocalTransaction(EntityManager em, Provider provider) {
    this.provider = provider;
    transaction = em.getTransaction();
    if (provider.loadsOnlyInTransaction()) {
      begin();
    }
  }

  @Override
  public void beforeWrite() {
    written = true;
    begin();
  }

  private void begin() {
    if (!transaction.isActive()) {
      transaction.begin();
      own = true;
    }
  }

  /** Runs a call that only reads, in a transaction if the provider loads only in a transaction. */
  public static <T> T read(EntityManager em, Provider provider, Supplier<T> work) {
    if (!provider.loadsOnlyInTransaction() || em.getTransaction().isActive()) {
      return work.get();
    }
    LocalTransaction own = new LocalTransaction(em, provider);
    try {
      return work.get();
    } finally {
      own.fail(/* refusal= */ true);
    }
  }

  @Override
  public boolean isOwn() {
    return own || !transaction.isActive();
  }

  @Override
  public void succeed() {
    if (own) {
      transaction.commit();
    }
  }

  @Override
  public void fail(boolean refusal) {
    if (!transaction.isActive()) {
      if (own) {
        provider.rollBackFailedCommit();
      } else if (!refusal) {
        provider.dropHalfRead();
      }
      return;
    }
    if (own && refusal && !written && !transaction.getRollbackOnly()) {
      provider.commitReads(transaction::commit);
    } else if (own) {
      transaction.rollback();
    } else if (written || !refusal) {
      transaction.setRollbackOnly();
    }
  }
}
