package org.testgraph.internal.transaction;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityTransaction;
import org.testgraph.internal.store.Provider;

/**
 * A resource-local transaction. One of the call's own begins only at the first write, because
 * rolling it back after a refusal would detach all the caller's objects.
 */
public final class LocalTransaction implements Transaction {
  private final EntityTransaction transaction;
  private final Provider provider;
  private boolean own;
  private boolean written;

  public LocalTransaction(EntityManager em, Provider provider) {
    this.provider = provider;
    transaction = em.getTransaction();
  }

  @Override
  public void beforeWrite() {
    written = true;
    if (!transaction.isActive()) {
      transaction.begin();
      own = true;
    }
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
    if (own) {
      transaction.rollback();
    } else if (written || !refusal) {
      transaction.setRollbackOnly();
    }
  }
}
