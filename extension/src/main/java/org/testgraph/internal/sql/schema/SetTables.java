package org.testgraph.internal.sql.schema;

import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.store.Store;

/** Tells whether the tables of a hierarchy are plain enough for a statement with a condition. */
public record SetTables(Store store, Database database) {
  /**
   * The databases on which the conditions and their locks are tested. Derby is not among them,
   * because it can take quadratic time over a subquery.
   */
  private static final Set<Dialect> TESTED =
      EnumSet.of(Dialect.H2, Dialect.MARIADB, Dialect.MYSQL, Dialect.POSTGRESQL);

  private PlainKeys keys() {
    return new RealSchema(store, database).keys();
  }

  private List<EntityType> typesOf(EntityType hierarchy) {
    return store.model().concreteTypes(hierarchy.javaType());
  }

  private Stream<Table> tablesOf(EntityType hierarchy) {
    return typesOf(hierarchy).stream()
        .flatMap(type -> type.tables().ids().stream())
        .map(Key::table)
        .distinct();
  }

  /** Whether each table is a real one that shows all its rows, and that no other hierarchy maps. */
  public boolean areKnown(EntityType hierarchy) {
    Catalog catalog = database.catalog();
    return TESTED.contains(catalog.dialect())
        && tablesOf(hierarchy)
            .allMatch(
                table ->
                    catalog.view(table).isEmpty()
                        && !catalog.hasRowSecurity(table)
                        && catalog
                            .table(table)
                            .filter(
                                stored ->
                                    keys().mapped().typesIn(stored).stream()
                                        .allMatch(type -> type.root() == hierarchy.root()))
                            .isPresent())
        && !catalog.hasGaps();
  }

  /** Whether a query can find every row that a delete of the hierarchy's rows would reach. */
  public boolean hideNothing(EntityType hierarchy) {
    Catalog catalog = database.catalog();

    Stream<ForeignKey> parts =
        typesOf(hierarchy).stream().flatMap(type -> type.tables().parts().values().stream());
    Stream<ForeignKey> referring =
        typesOf(hierarchy).stream()
            .flatMap(store.schema()::keysTo)
            .map(link -> link.tableFromReferrer().target());
    return Stream.concat(referring, keysFromOutside(hierarchy).stream())
            .allMatch(
                key ->
                    namesFirstTable(key, hierarchy)
                        && !catalog.hasRowSecurity(key.columns().table()))
        && parts.allMatch(
            key ->
                namesFirstTable(key, hierarchy)
                    && catalog
                        .table(key.columns().table())
                        .filter(stored -> keys().mapped().typesIn(stored).isEmpty())
                        .isPresent())
        && !catalog.hasGaps();
  }

  /** Whether the first table of the hierarchy has the values that the key repeats. */
  public static boolean namesFirstTable(ForeignKey key, EntityType hierarchy) {
    return key.holdsId() || key.id().table().is(hierarchy.tables().id().table());
  }

  /** The foreign keys to the hierarchy that no association maps, and that this user can read. */
  public List<ForeignKey> keysFromOutside(EntityType hierarchy) {
    Map<KeyConstraint, ForeignKey> found = new LinkedHashMap<>();
    for (EntityType type : typesOf(hierarchy)) {
      for (KeyConstraint key : keys().fromOutside(type)) {
        if (database.catalog().canSelect(key.table())) {
          Key id = keys().mapped().idIn(type, key.referenced().table()).orElseThrow();
          found.put(key, inOrderOfId(key, type, id));
        }
      }
    }
    return List.copyOf(found.values());
  }

  private ForeignKey inOrderOfId(KeyConstraint key, EntityType type, Key id) {
    List<Column> referenced = key.referenced().columns();
    List<Column> stored = database.catalog().stored(id);
    if (!Set.copyOf(stored).equals(Set.copyOf(referenced))) {
      return new ForeignKey(type.javaType(), key.columns(), key.referenced(), id, false);
    }
    List<Column> columns =
        stored.stream()
            .map(column -> key.columns().columns().get(referenced.indexOf(column)))
            .toList();
    return new ForeignKey(type.javaType(), new Key(key.table(), columns), id, id, false);
  }
}
