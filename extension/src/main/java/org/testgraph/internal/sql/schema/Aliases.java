package org.testgraph.internal.sql.schema;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.View;

/**
 * Finds the tables that the mapping reaches under other names: through a view that can be written,
 * or a synonym. Such a table must not be taken for one that no entity maps.
 */
record Aliases(MappedKeys mapped) {
  private Optional<View> view(Table table) {
    return mapped.catalog().view(table);
  }

  /** Whether the table is a view, and not the way by which its entity's rows are written. */
  boolean onlyShows(Table table) {
    return view(table).filter(view -> !view.writable() || showsMappedTables(view)).isPresent();
  }

  private boolean showsMappedTables(View view) {
    Predicate<Table> isMapped =
        base ->
            view(base)
                .map(this::showsMappedTables)
                .orElseGet(() -> !mapped.typesIn(base).isEmpty());
    return !view.bases().isEmpty() && view.bases().stream().allMatch(isMapped);
  }

  /** Whether the key's table may be an entity's, or that of its parts, by another name. */
  boolean mayCover(KeyConstraint key) {
    for (EntityType type : mapped.model().types()) {
      Stream<Key> parts = type.tables().parts().values().stream().map(ForeignKey::columns);
      for (Key own : Stream.concat(type.tables().ids().stream(), parts).toList()) {
        if (mayBe(own.table(), type, key)) {
          return true;
        }
      }
    }
    return false;
  }

  private boolean mayBe(Table table, EntityType type, KeyConstraint key) {
    if (mapped.catalog().table(table).isPresent()) {
      View view = view(table).orElse(null);
      if (view == null || onlyShows(table)) {
        return false;
      }
      if (!view.bases().isEmpty()) {
        return selectsFrom(view, key.table());
      }
    }
    // A mapped table of which nothing is known may be any table with a like link or like columns.
    List<EntityType> targets = mapped.typesIn(key.referenced().table());
    Stream<ForeignKey> links =
        Stream.of(type.associations(), type.referrers())
            .flatMap(List::stream)
            .filter(each -> each.storage() != Storage.INVERSE)
            .map(each -> each.tableFromReferrer().target());
    Set<String> names =
        type.attributes().stream()
            .map(Attribute::column)
            .filter(column -> column != null && column.table().is(table))
            .map(column -> column.name().toUpperCase(Locale.ROOT))
            .collect(Collectors.toSet());
    return Stream.concat(links, type.tables().parts().values().stream())
            .filter(link -> link.columns().table().is(table))
            .anyMatch(
                link -> targets.stream().anyMatch(target -> target.javaType() == link.entity()))
        || (key.columns().columns().stream()
                .allMatch(column -> names.contains(column.name().toUpperCase(Locale.ROOT)))
            && hasAll(key.table(), names));
  }

  private boolean hasAll(Table table, Set<String> columns) {
    return columns.stream()
        .allMatch(name -> mapped.catalog().column(new Column(table, name, name)).isPresent());
  }

  private boolean selectsFrom(View view, Table table) {
    Predicate<Table> leadsThere =
        base ->
            base.equals(table) || view(base).filter(inner -> selectsFrom(inner, table)).isPresent();
    return view.bases().stream().anyMatch(leadsThere);
  }
}
