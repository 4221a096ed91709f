package org.testgraph.internal.store;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Row;

/** What {@code create} asks of single columns and their values. */
public interface Columns {
  /**
   * Writes one basic attribute of a stored row with SQL. No callback runs, and the row's object
   * stays as it is.
   */
  void overwrite(Row row, Attribute attribute, @Nullable Object value);

  /** The same for the foreign key of a managed object. */
  void overwrite(Object owner, Association link, @Nullable Object target);
}
