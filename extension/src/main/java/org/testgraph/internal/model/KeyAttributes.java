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

  /** The key of the row that they name, or null if they are unset or name it by another column. */
  @Nullable Object key(Object holder);

  /** Whether they name {@code referenced}. */
  boolean name(Object holder, Object referenced);

  /** Copies what is known of the key of {@code referenced}, and tells whether that changed them. */
  boolean fill(Object holder, Object referenced, Journal journal);

  /** Nulls those that hold the given columns. */
  void clear(Object holder, List<Column> columns, Journal journal);
}
