package org.testgraph.internal.snapshot;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** A statement with its bound values. */
record Sql(String text, List<@Nullable Object> values) {
  Sql(String text) {
    this(text, List.of());
  }
}
