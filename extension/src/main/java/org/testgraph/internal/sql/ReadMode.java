package org.testgraph.internal.sql;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.store.Isolation;

/**
 * Whether one call's queries must see the latest committed rows. Under MySQL's default isolation a
 * plain query shows the transaction's snapshot, while a DELETE and its cascades act on the latest
 * rows. Only a locking query sees those.
 */
public final class ReadMode implements Isolation {
  private final Catalog catalog;
  private boolean latest;
  private boolean isOwnTransaction;
  private @Nullable Boolean repeatsReads;

  public ReadMode(Catalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public void noteOwnTransaction() {
    isOwnTransaction = true;
  }

  @Override
  public <T> T forPlanning(Supplier<T> reads) {
    return isOwnTransaction ? reads.get() : latest(reads);
  }

  @Override
  public boolean hasSnapshot() {
    return catalog.dialect().isMySqlFamily();
  }

  @Override
  public boolean missesCommits() {
    return forPlanning(this::locks);
  }

  <T> T latest(Supplier<T> reads) {
    boolean outer = latest;
    latest = true;
    try {
      return reads.get();
    } finally {
      latest = outer;
    }
  }

  /** Whether queries now lock, and so may find rows that the provider's own queries do not. */
  public boolean locks() {
    if (latest && repeatsReads == null) {
      repeatsReads = hasSnapshot() && catalog.repeatsReads();
    }
    return latest && Boolean.TRUE.equals(repeatsReads);
  }

  /** What goes at the end of a query. */
  String clause() {
    return locks() ? " LOCK IN SHARE MODE" : "";
  }
}
