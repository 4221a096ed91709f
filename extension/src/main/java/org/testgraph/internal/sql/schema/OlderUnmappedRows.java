package org.testgraph.internal.sql.schema;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.TableQuery;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Spared;
import org.testgraph.internal.store.Step;

/** Spares the older rows of tables that no entity maps: each is unlinked, or blocks the fixture. */
final class OlderUnmappedRows {
  final List<Step.UnlinkUnmapped> unlinks = new ArrayList<>();
  final List<Changes.Blocker> blockers = new ArrayList<>();
  private final Database database;
  private final Catalog catalog;
  private final Spared spared;

  OlderUnmappedRows(Database database, Spared spared) {
    this.database = database;
    this.catalog = database.catalog();
    this.spared = spared;
  }

  /** Sees to the older ones among the rows that have one of the values in a foreign key. */
  void spare(KeyConstraint key, List<List<Object>> values) {
    Table table = key.table();
    if (!spared.watches(table)) {
      return;
    }
    List<Column> id = catalog.primaryKey(table);
    List<List<Object>> ids = new TableQuery(database, key.columns(), values).values(id);
    List<List<Object>> older =
        ids.stream().filter(row -> spared.sparesIn(table, new ArrayList<>(row))).toList();
    List<Column> nullable = key.columns().columns().stream().filter(catalog::takesNull).toList();
    if (!older.isEmpty() && nullable.isEmpty()) {
      String reason =
          "The table %s requires %s by the constraint %s, in rows that were there before the fixture."
              .formatted(table.label(), key.referenced().table().label(), key.name());
      blockers.add(new Changes.BlockingTable(key, older.size(), reason + Spared.WAY_OUT));
    } else if (!older.isEmpty()) {
      unlinks.add(new Step.UnlinkUnmapped(new Key(table, id), older, nullable));
    }
  }

  /** What the query's rows have in the columns, but for the older rows, which stay. */
  List<List<Object>> valuesOfOthers(TableQuery rows, List<Column> columns) {
    Table table = rows.where().table();
    if (!spared.watches(table)) {
      return rows.values(columns);
    }
    List<Column> id = catalog.primaryKey(table);
    return rows.values(Stream.concat(id.stream(), columns.stream()).toList()).stream()
        .filter(row -> !spared.sparesIn(table, new ArrayList<>(row.subList(0, id.size()))))
        .map(row -> row.subList(id.size(), row.size()))
        .toList();
  }
}
