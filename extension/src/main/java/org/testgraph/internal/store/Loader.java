package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Loads rows as managed objects, with the provider's own queries. */
public interface Loader {

  /**
   * Makes the rows managed, in the given order, and returns the objects of those that exist.
   *
   * @param fresh whether a row that is not managed yet must come from the database, not the cache
   */
  Map<Row, Object> load(Collection<Row> rows, boolean fresh);

  /** The managed object of a row, or {@code otherwise} if the row is gone. */
  default Object loadOr(Row row, Object otherwise) {
    return load(List.of(row), /* fresh= */ false).values().stream().findAny().orElse(otherwise);
  }

  /** Just the objects that a query for the type returns now: no cache vouches for a row. */
  Map<Row, Object> readAnew(EntityType type, List<Object> keys);

  /** The keys of the rows that a query for the whole type returns. */
  List<Object> keysOfAll(EntityType type);

  /** Reads a row into its managed instance, discarding what that held; null if there is no row. */
  @Nullable Object refresh(Row row);

  /** Refreshes the row's object alone, with no cascade to other objects. */
  default void refreshAlone(Row row) {
    refresh(row);
  }
}
