package org.testgraph.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The columns of a foreign key in an entity's own row, which other foreign keys may share. */
public interface JoinColumns {
  /** The names, each with its table's. */
  List<String> names();

  /**
   * Stands for what a column holds when the key names {@code referenced}. Two are equal if the
   * values are, or will be once the ids are generated.
   *
   * @return null if that cannot be told yet
   */
  @Nullable Object value(int column, Object referenced);
}
