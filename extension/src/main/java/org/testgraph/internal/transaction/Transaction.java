package org.testgraph.internal.transaction;

/** The transaction of one call, which is either the caller's or the call's own. */
public interface Transaction {

  /** Makes sure that the persistence context is in a transaction. */
  void beforeWrite();

  /**
   * Whether the caller had no transaction, so that nothing was read in this transaction before the
   * call.
   */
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
