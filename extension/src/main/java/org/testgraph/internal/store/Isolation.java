package org.testgraph.internal.store;

import java.util.function.Supplier;

/** How the transaction's isolation bears on what one call's queries see. */
public interface Isolation {
  /**
   * Runs reads that a removal relies on. They see past the transaction's snapshot where its writes
   * do.
   */
  <T> T forPlanning(Supplier<T> reads);

  /** Notes that the call's snapshot is no older than the call, so planning need take no lock. */
  void noteOwnTransaction();

  /** Whether a query outside {@link #forPlanning} may miss rows that a write would find. */
  boolean hasSnapshot();

  /** Whether a plain query may miss rows that were committed before this call began. */
  boolean missesCommits();
}
