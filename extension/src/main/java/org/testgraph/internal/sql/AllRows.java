package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.SchemaCache;
import org.testgraph.internal.sql.catalog.StoredColumn;
import org.testgraph.internal.sql.catalog.View;
import org.testgraph.internal.store.Inventory.TableRows;
import org.testgraph.internal.store.Store;

/** Reads the key of every row that the unit's entities are stored in, whatever hides it. */
record AllRows(Store store, Database database) {

  private List<EntityType> readable() {
    if (database.catalog().isTurnedOff()) {
      throw new GraphException(
          "A checkpoint needs the real schema, or else a view or an ON DELETE CASCADE could cost an older row, and this unit has %s=false. Take that property out, or use a fixture, which knows its own rows."
              .formatted(SchemaCache.PROPERTY));
    }

    List<EntityType> types = withTables();
    for (EntityType type : types) {
      if (store.shortcuts().isOutOfReach(type)) {
        throw new GraphException(
            "%s is partitioned, so a checkpoint cannot see all of its rows. Use a fixture, which knows its own."
                .formatted(type));
      }
    }
    return types;
  }

  List<TableRows> read() {
    List<EntityType> types = readable();
    List<TableRows> tables = new ArrayList<>();
    Map<String, List<Further>> further = furtherTables();
    int total = 0;
    Set<Table> empty =
        new RowCounts(database)
            .empty(types.stream().map(type -> type.tables().id().table()).toList());
    for (EntityType type : types) {
      Key id = type.tables().id();
      List<Object[]> rows = empty.contains(id.table()) ? List.of() : select(id);
      total += rows.size();
      store.model().checkLimit(total);
      Set<Object> parts = new HashSet<>();
      for (Further each : further.getOrDefault(name(id.table()), List.of())) {
        String select =
            "SELECT %s FROM %s f, %s m WHERE "
                .formatted(
                    String.join(", ", id.sql("f.")), id.table().sql(), each.main.table().sql());
        Statement joined = new Statement(database, select).pairs(each.id, "f.", each.main, "m.");
        parts.addAll(keys(type, joined.query(0)));
      }
      List<Object> shown = keys(type, rows);
      List<Object> behind = behindView(type, shown);
      List<Object> all = Stream.concat(shown.stream(), behind.stream()).toList();
      List<List<String>> unreadable =
          shown.size() == rows.size() ? List.of() : unreadable(type, rows);
      tables.add(new TableRows(type, all, parts, unreadable, rows.size() + behind.size()));
    }
    return tables;
  }

  private List<Object[]> select(Key id) {
    String sql = "SELECT " + String.join(", ", id.sql("")) + " FROM " + id.table().sql();
    return new Statement(database, sql).query(store.model().limit() + 1);
  }

  /** The keys of the rows that a view leaves out. Such a row is not new if it shows up later. */
  private List<Object> behindView(EntityType type, List<Object> shown) {
    Catalog catalog = database.catalog();
    Key id = type.tables().id();
    Table base = baseOf(id.table());
    if (base.equals(id.table()) || !catalog.canSelect(base)) {
      return List.of();
    }
    List<Column> columns =
        id.columns().stream()
            .flatMap(each -> catalog.column(new Column(base, each.name(), each.sql())).stream())
            .map(StoredColumn::column)
            .toList();
    if (columns.size() < id.columns().size()) {
      return List.of();
    }
    List<Object[]> rows = select(new Key(base, columns));
    store.model().checkLimit(rows.size());
    Set<Object> seen = new HashSet<>(shown);
    return keys(type, rows).stream().filter(seen::add).toList();
  }

  private Table baseOf(Table table) {
    List<Table> bases = database.catalog().view(table).map(View::bases).orElse(List.of());
    return bases.size() == 1 ? baseOf(bases.get(0)) : table;
  }

  private List<Object> keys(EntityType type, List<Object[]> rows) {
    return rows.stream().map(row -> key(type, row)).filter(Objects::nonNull).toList();
  }

  private List<List<String>> unreadable(EntityType type, List<Object[]> rows) {
    return rows.stream()
        .filter(row -> Stream.of(row).allMatch(Objects::nonNull) && key(type, row) == null)
        .map(row -> Stream.of(row).map(SqlInventory::textOfColumn).toList())
        .toList();
  }

  /** Null for an id that the mapping cannot read, such as a name that its enum lacks. */
  private @Nullable Object key(EntityType type, Object[] row) {
    try {
      return database.key(type, row, 0);
    } catch (GraphException unsupported) {
      throw unsupported;
    } catch (RuntimeException unreadable) {
      return null;
    }
  }

  /** An entity's id in a secondary table or that of a subclass, and in its first table. */
  private record Further(Key id, Key main) {}

  private Map<String, List<Further>> furtherTables() {
    return Groups.by(
        store.model().types().stream()
            .filter(type -> type.isRemovable() && type.tables().ids().size() > 1 && hasTable(type))
            .flatMap(
                type -> type.tables().ids().stream().map(id -> new Further(id, type.tables().id())))
            .filter(each -> !each.id.table().is(each.main.table()))
            .distinct()
            .toList(),
        each -> name(each.id.table()));
  }

  /** A type for each table of keys, but none that only shows a part of another type's rows. */
  private List<EntityType> withTables() {
    RowFinder finder = new RowFinder(store, database);
    Comparator<EntityType> size =
        Comparator.comparing(
            type ->
                type.associations().size() + type.referrers().size() + type.attributes().size());
    Comparator<EntityType> knowsMost =
        Comparator.<EntityType, Boolean>comparing(type -> !type.isRemovable())
            .thenComparing(size.reversed());
    List<EntityType> types =
        store.model().types().stream()
            .filter(type -> type.javaType() == type.root())
            .flatMap(root -> finder.tablesOf(root).stream())
            .filter(this::hasTable)
            .sorted(knowsMost)
            .toList();
    return Groups.by(types, type -> name(type.tables().id().table())).values().stream()
        .flatMap(this::withTrueId)
        .toList();
  }

  /**
   * Of the entities on one table, those whose id is the row's. Another's may be null or change, and
   * so would hide a newer row, or make an older one look new.
   */
  private Stream<EntityType> withTrueId(List<EntityType> types) {
    EntityType first = types.get(0);
    EntityType chosen =
        types.stream().allMatch(type -> haveOneId(type, first))
            ? first
            : types.stream()
                .filter(type -> database.catalog().isPrimary(type.tables().id()))
                .findFirst()
                .orElseGet(() -> withoutRival(types));
    return types.stream().filter(type -> haveOneId(type, chosen));
  }

  private static EntityType withoutRival(List<EntityType> types) {
    EntityType first = types.get(0);
    for (EntityType type : types) {
      if (type.isRemovable() && !haveOneId(type, first)) {
        throw new GraphException(
            "%s and %s have different ids on the table %s, and neither is known to be its primary key, so a checkpoint cannot tell its older rows. Use a fixture, which knows its own."
                .formatted(first, type, type.tables().id().table().label()));
      }
    }
    return first;
  }

  private static boolean haveOneId(EntityType one, EntityType other) {
    return idColumns(one).equals(idColumns(other));
  }

  private static List<String> idColumns(EntityType type) {
    return type.tables().id().columns().stream()
        .map(each -> each.name().toUpperCase(Locale.ROOT))
        .toList();
  }

  private String name(Table table) {
    String mapped = table.quoted() ? table.sql() : table.sql().toUpperCase(Locale.ROOT);
    return database.catalog().table(table).map(Table::sql).orElse(mapped);
  }

  private boolean hasTable(EntityType type) {
    Table table = type.tables().id().table();
    if (database.catalog().table(table).isPresent()) {
      return !store.schema().isView(table);
    }
    return !type.has(Trait.READ_ONLY) && !database.catalog().lacks(table);
  }
}
