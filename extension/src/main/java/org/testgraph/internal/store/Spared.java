package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Table;

/** Tells the rows that a removal must not delete, even where a cascade leads to them. */
@FunctionalInterface
public interface Spared {
  Spared NONE = (row, from) -> false;

  /** The end of the reason for which such a row blocks a fixture. */
  String WAY_OUT =
      " Point them elsewhere, or remove them, before closing it. A test that changes older rows"
          + " needs a snapshot of the database, and not a fixture.";

  /** {@code from} is the deleted row that the row hangs on; null if no entity maps its table. */
  boolean spares(Row row, @Nullable Row from);

  /** Whether a row that {@link #spares} was asked about is known to be newer than the fixture's. */
  default boolean isNewer(Row row) {
    return false;
  }

  /** Whether a table that no entity maps may have rows to spare. */
  default boolean watches(Table unmapped) {
    return false;
  }

  default boolean sparesIn(Table unmapped, List<@Nullable Object> primaryKey) {
    return false;
  }

  /** Hears which entities the removal has deleted in the end. */
  default void afterDeleting(Collection<Row> rows) {}
}
