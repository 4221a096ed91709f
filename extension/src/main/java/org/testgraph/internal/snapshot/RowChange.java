package org.testgraph.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One row that differs from the snapshot.
 *
 * @param before null for a row that was inserted since
 * @param now null for a row that was deleted since
 */
record RowChange(TableCopy table, @Nullable Cells before, @Nullable Cells now) {
  static RowChange inserted(TableCopy table, Cells now) {
    return new RowChange(table, null, now);
  }

  static RowChange deleted(TableCopy table, Cells before) {
    return new RowChange(table, before, null);
  }

  boolean isUpdate() {
    return before != null && now != null;
  }

  /** The row as it is now, or else as it was. */
  Cells any() {
    return requireNonNull(now == null ? before : now);
  }

  /** The columns that differ; all of them if the row is new or gone. */
  List<Integer> columns() {
    return before == null || now == null ? table.allColumns() : before.differences(now);
  }
}
