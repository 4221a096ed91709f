package org.testgraph;

/**
 * A copy, in memory, of every table in the schemas of a unit. It shows what has changed since, and
 * puts the database back. It is not for tests that share a database at the same time.
 *
 * <pre>{@code
 * try (Snapshot snapshot = persister.snapshot()) {
 *   accounts.promote("ada");
 *   assertThat(snapshot.diff().updated(User.class)).hasSize(1);
 * }
 * }</pre>
 *
 * @see org.testgraph.junit.RestoreDatabase
 */
public interface Snapshot extends AutoCloseable {
  /**
   * Flushes, and compares the database with the snapshot.
   *
   * @throws IllegalStateException if the snapshot is closed
   */
  Diff diff();

  /**
   * Writes back each row that differs, clears the persistence context and empties the provider's
   * caches. No callback or listener runs, and sequences are not reset. It may be called again and
   * again. It joins the caller's transaction, or else has its own.
   *
   * @throws GraphException if the connection now leads elsewhere, row-level security applies, or
   *     the transaction is marked for rollback
   * @throws jakarta.persistence.PersistenceException if a statement fails or waits for a lock, and
   *     then nothing is restored; or if a value cannot be put back, and then all the rest is
   * @throws IllegalStateException if the snapshot is closed
   */
  void restore();

  /** Restores, and lets go of the copy. If the restore fails, the snapshot stays open. */
  @Override
  void close();
}
