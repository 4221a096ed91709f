package org.testgraph.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;

/**
 * The basic attributes that map an association's foreign key a second time. They belong to the
 * entity whose row has the key: the <em>holder</em>.
 */
public interface KeyAttributes {

  /** Whether the provider writes the key from these attributes, and not from the association. */
  boolean areWritten();

  boolean areSet(Object holder);

  /**
   * The key of the row that the attributes name; null if they are unset, or do not hold that row's
   * id.
   */
  @Nullable Object key(Object holder);

  /** Whether the attributes name {@code referenced}. */
  boolean name(Object holder, Object referenced);

  /**
   * Copies the known parts of the key of {@code referenced}, and tells whether an attribute
   * changed.
   */
  boolean fill(Object holder, Object referenced, Journal journal);

  /** Nulls the attributes that hold the given columns. */
  void clear(Object holder, List<Column> columns, Journal journal);
}
