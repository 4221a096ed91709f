package org.testgraph.internal.transaction;

/** The transaction of one call: the caller's, or its own. */
public interface Transaction {

  /** Makes sure that the persistence context is in a transaction. */
  void beforeWrite();

  /** Whether the caller had none, so that nothing was read in it before the call. */
  boolean isOwn();

  /** Commits, if the transaction is the call's own. */
  void succeed();

  /**
   * Rolls back the call's own transaction, or marks the caller's for rollback.
   *
   * @param refusal whether the call was refused, which leaves the caller's transaction usable as
   *     long as nothing was written
   */
  void fail(boolean refusal);
}
