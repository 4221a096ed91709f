package org.testgraph.internal.sql.schema;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.TableKeys;

/** Follows each way by which a purge could go from table to table, and may find too many. */
final class DependentTables {
  private final RealSchema schema;
  private final PlainKeys keys;
  private final Catalog catalog;
  private final Set<String> cascading;
  private final Set<EntityType> reached = new LinkedHashSet<>();
  private final Set<Table> unmapped = new LinkedHashSet<>();
  private final Deque<EntityType> types = new ArrayDeque<>();
  private final Deque<KeyConstraint> constraints = new ArrayDeque<>();

  DependentTables(RealSchema schema, Set<String> cascading) {
    this.schema = schema;
    this.keys = schema.keys();
    this.catalog = schema.database().catalog();
    this.cascading = cascading;
  }

  Schema.Dependents of(Set<EntityType> purged) {
    types.addAll(purged);
    while (!types.isEmpty() || !constraints.isEmpty()) {
      if (types.isEmpty()) {
        follow(constraints.poll());
      } else {
        follow(types.poll());
      }
    }
    Map<String, EntityType> byTable = new LinkedHashMap<>();
    reached.stream()
        .filter(this::isReadable)
        .forEach(type -> byTable.putIfAbsent(TableKeys.nameOf(type), type));
    return new Schema.Dependents(
        new LinkedHashSet<>(byTable.values()), primaryKeys(unmapped.stream()));
  }

  /** The tables of the connection's own schema that no entity maps, wherever their keys lead. */
  Schema.Dependents allUnmapped() {
    Stream<Table> tables =
        catalog.ownTables().stream()
            .filter(
                table ->
                    keys.mapped().typesIn(table).isEmpty()
                        && schema.store().model().types().stream()
                            .allMatch(type -> keys.mapped().partsIn(type, table).isEmpty()));
    return new Schema.Dependents(Set.of(), primaryKeys(tables));
  }

  /**
   * A row whose primary key has all its foreign keys cannot be pointed elsewhere and stay the same
   * row.
   */
  private Set<Key> primaryKeys(Stream<Table> tables) {
    return tables
        .map(table -> new Key(table, catalog.primaryKey(table)))
        .filter(id -> !id.columns().isEmpty())
        .filter(
            id ->
                catalog.keysFrom(id.table()).stream()
                    .anyMatch(key -> !id.columns().containsAll(key.columns().columns())))
        .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  private void follow(EntityType type) {
    Stream.concat(type.referrers().stream(), keys.referringTo(type).stream())
        .filter(this::takesOwner)
        .forEach(link -> reach(link.owner()));
    type.associations().stream().filter(this::takesTarget).forEach(link -> reach(link.target()));
    constraints.addAll(keys.fromOutside(type));
  }

  private boolean takesOwner(Association link) {
    return link.rule() == RemoveAction.CASCADE
        || cascading.contains(link.name())
        || !schema.canLoseTarget(link)
        || link.isUnknownToObjects()
        || (link.storage() != Storage.INVERSE
            && schema.store().model().concreteTypes(link.owner()).stream()
                .anyMatch(schema.store().shortcuts()::isSoftDeleted))
        || (link.storage() == Storage.COLUMN
            && (cascadesInDatabase(link) || schema.hasChecks(link)));
  }

  private boolean takesTarget(Association link) {
    return link.is(Flag.CASCADE_REMOVE)
        || (link.storage() == Storage.TARGET_COLUMN
            && (!schema.canBeUnlinked(link) || cascadesInDatabase(link)));
  }

  private boolean cascadesInDatabase(Association link) {
    KeyConstraint constraint = schema.constraint(link);
    return constraint != null && constraint.onDelete() == OnDelete.CASCADE;
  }

  private void follow(KeyConstraint key) {
    if (key.onDelete() == OnDelete.CASCADE || key.onDelete() == OnDelete.RESTRICT) {
      List<EntityType> entities = keys.mapped().typesIn(key.table());
      entities.forEach(type -> reach(type.javaType()));
      if (entities.isEmpty() && catalog.canSelect(key.table()) && unmapped.add(key.table())) {
        constraints.addAll(catalog.keysTo(key.table()));
      }
    }
  }

  private void reach(Class<?> entity) {
    schema.store().model().concreteTypes(entity).stream().filter(reached::add).forEach(types::add);
  }

  private boolean isReadable(EntityType type) {
    Table table = type.tables().id().table();
    return !schema.store().shortcuts().isOutOfReach(type)
        && !schema.store().shortcuts().hasOwnFinder(type)
        && (catalog.table(table).isPresent()
            ? !schema.isView(table) && catalog.canSelect(table)
            : !catalog.lacks(table));
  }
}
