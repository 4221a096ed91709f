package org.testgraph.internal.sql.schema;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;

/** Finds what the mapping makes of the database's tables and constraints. */
record MappedKeys(Model model, Catalog catalog) {

  /** Names are compared first, so that no other table is looked up. */
  boolean is(Table mapped, Table stored) {
    return mapped.name().equalsIgnoreCase(stored.name())
        && catalog.table(mapped).filter(stored::equals).isPresent();
  }

  /** The type's id in a table, if that is one of its own. */
  Optional<Key> idIn(EntityType type, Table stored) {
    return type.tables().ids().stream().filter(id -> is(id.table(), stored)).findAny();
  }

  List<EntityType> typesIn(Table stored) {
    return model.types().stream().filter(type -> idIn(type, stored).isPresent()).toList();
  }

  /** The keys by which the join rows or elements in a table name their owners, by attribute. */
  Map<String, ForeignKey> partsIn(EntityType type, Table stored) {
    Map<String, ForeignKey> parts = new LinkedHashMap<>(type.tables().parts());
    parts.values().removeIf(part -> !is(part.columns().table(), stored));
    return parts;
  }

  Optional<KeyConstraint> constraintOn(ForeignKey key) {
    return catalog.keysFrom(key.columns().table()).stream()
        .filter(each -> idIn(model.type(key.entity()), each.referenced().table()).isPresent())
        .filter(constraint -> hasColumnsOf(key, constraint))
        .findFirst();
  }

  /** Whether an association stores its links in the constraint, in the holder's rows. */
  boolean isAssociation(KeyConstraint constraint, EntityType holder, Predicate<Class<?>> target) {
    return foreignKeysIn(holder)
        .anyMatch(
            key -> target.test(model.type(key.entity()).root()) && hasColumnsOf(key, constraint));
  }

  /** The foreign keys that associations have in the rows of a type. */
  Stream<ForeignKey> foreignKeysIn(EntityType holder) {
    return Stream.concat(
            holder.associations().stream().filter(own -> own.storage() == Storage.COLUMN),
            holder.referrers().stream().filter(list -> list.storage() == Storage.TARGET_COLUMN))
        .map(association -> association.tableFromReferrer().target());
  }

  /** Whether the constraint is a mapped key of join rows or elements. */
  boolean isOfParts(KeyConstraint constraint, EntityType target) {
    Stream<ForeignKey> joined =
        target.referrers().stream()
            .filter(each -> each.storage() == Storage.JOIN_TABLE || each.storage() == Storage.ENTRY)
            .map(each -> each.tableFromReferrer().target());
    Stream<ForeignKey> parts =
        model.concreteTypes(target.root()).stream()
            .flatMap(type -> type.tables().parts().values().stream());
    return Stream.concat(joined, parts).anyMatch(key -> hasColumnsOf(key, constraint));
  }

  /** Whether the constraint ties together the tables of one entity. */
  boolean joinsOwnTables(KeyConstraint constraint) {
    return typesIn(constraint.table()).stream()
        .anyMatch(type -> isId(constraint.columns(), type) && isId(constraint.referenced(), type));
  }

  private boolean isId(Key stored, EntityType type) {
    return idIn(type, stored.table())
        .filter(id -> Set.copyOf(catalog.stored(id)).equals(Set.copyOf(stored.columns())))
        .isPresent();
  }

  /** The key or the constraint may have a further column, such as the tenant's. */
  private boolean hasColumnsOf(ForeignKey key, KeyConstraint constraint) {
    if (!is(key.columns().table(), constraint.table())) {
      return false;
    }
    List<Column> mapped = catalog.stored(key.columns());
    List<Column> stored = constraint.columns().columns();
    return stored.containsAll(mapped) || mapped.containsAll(stored);
  }

  /** The type's basic attribute for a column; one that is written comes first. */
  Optional<Attribute> attribute(List<Attribute> attributes, Column stored) {
    Predicate<Column> isStored =
        column ->
            column.name().equalsIgnoreCase(stored.name())
                && catalog.column(column).filter(real -> real.column().equals(stored)).isPresent();
    return attributes.stream()
        .filter(each -> each.role() != Role.ELEMENTS)
        .filter(each -> each.column() != null && isStored.test(each.column()))
        .min(Comparator.comparing(each -> each.role() == Role.DERIVED));
  }

  /**
   * The attributes that hold a key's columns. In a further table, the id holds the id's columns.
   */
  List<Attribute> attributes(EntityType type, List<Attribute> attributes, Key stored) {
    List<Column> id = idIn(type, stored.table()).map(catalog::stored).orElse(List.of());
    List<Attribute> holding = new ArrayList<>();
    for (Column column : stored.columns()) {
      Optional<Attribute> found = attribute(attributes, column);
      if (found.isEmpty() && id.contains(column)) {
        found = attribute(attributes, catalog.stored(type.tables().id()).get(id.indexOf(column)));
      }
      found.ifPresent(holding::add);
    }
    return List.copyOf(holding);
  }
}
