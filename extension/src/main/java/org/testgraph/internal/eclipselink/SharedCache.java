package org.testgraph.internal.eclipselink;

import java.util.Collection;
import org.testgraph.internal.model.Row;

/** Invalidates single rows in the shared cache. */
final class SharedCache {
  private SharedCache() {}

  static void invalidate(Mapping mapping, Row row) {
    invalidate(mapping, row, false);
  }

  /** After a commit: other nodes of a coordinated cache are told too, and query results dropped. */
  static void invalidateCommitted(Mapping mapping, Collection<Row> rows) {
    rows.forEach(row -> invalidate(mapping, row, true));
    rows.stream()
        .map(Row::type)
        .distinct()
        .forEach(
            type ->
                mapping.session().getIdentityMapAccessor().invalidateQueryCache(type.javaType()));
  }

  private static void invalidate(Mapping mapping, Row row, boolean cluster) {
    if (!mapping.entity(row.type()).descriptor().getCachePolicy().isIsolated()) {
      mapping
          .session()
          .getIdentityMapAccessor()
          .invalidateObject(row.key(), row.type().javaType(), cluster);
    }
  }
}
