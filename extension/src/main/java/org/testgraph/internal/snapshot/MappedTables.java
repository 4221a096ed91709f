package org.testgraph.internal.snapshot;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;

/** Tells which entities and attributes the copied tables stand for. */
final class MappedTables {
  /**
   * A table that has a row, or a part of a row, for entities of a type.
   *
   * @param type the highest type in its hierarchy that has the table
   * @param id the columns with the entity's id
   * @param main whether an entity exists just when it has a row here
   */
  record Home(EntityType type, TableCopy table, List<Integer> id, boolean main) {}

  /**
   * A table that has the members or elements of a collection.
   *
   * @param owner the columns that name the entity which has the collection
   * @param target the columns that name a member; null for elements
   */
  record Part(
      EntityType type,
      String name,
      TableCopy table,
      ForeignKey owner,
      @Nullable ForeignKey target) {}

  final Model model;
  private final Map<Table, TableCopy> copies;
  private final Map<TableCopy, List<Home>> homes = new HashMap<>();
  private final Map<TableCopy, List<Part>> parts = new HashMap<>();

  /** {@code copies} is keyed by the names that the mapping has for the tables. */
  MappedTables(Model model, Map<Table, TableCopy> copies) {
    this.model = model;
    this.copies = copies;
    for (EntityType type :
        model.types().stream().sorted(Comparator.comparing(MappedTables::depth)).toList()) {
      addHomes(type);
      type.tables().parts().forEach((name, owner) -> addPart(type, name, owner));
      for (Association link : type.associations()) {
        if (link.storage() == Storage.TARGET_COLUMN && link.table() != null) {
          addPart(type, link.name(), link.table().owner());
        }
      }
    }
  }

  static int depth(EntityType type) {
    return (int)
        Stream.<Class<?>>iterate(type.javaType(), Objects::nonNull, Class::getSuperclass).count();
  }

  private void addHomes(EntityType type) {
    Table first = type.tables().id().table();
    for (Key id : type.tables().ids()) {
      TableCopy table = copyOf(id);
      if (table != null
          && homesIn(table).stream().noneMatch(home -> home.type.root() == type.root())) {
        Groups.add(
            homes, table, new Home(type, table, table.indexesOf(id), table == copies.get(first)));
      }
    }
  }

  private void addPart(EntityType type, String name, ForeignKey owner) {
    TableCopy table = copyOf(owner.columns());
    Association link = type.association(name);
    ForeignKey target = link == null || link.table() == null ? null : link.table().target();
    if (table != null
        && partsIn(table).stream()
            .noneMatch(part -> part.name.equals(name) && part.type.root() == type.root())) {
      Groups.add(parts, table, new Part(type, name, table, owner, target));
    }
  }

  /**
   * The copy of the key's table, or null unless the snapshot has that table with all of the key's
   * columns.
   */
  @Nullable TableCopy copyOf(Key key) {
    TableCopy table = copies.get(key.table());
    return table == null || table.indexesOf(key).contains(-1) ? null : table;
  }

  List<Home> homesIn(TableCopy table) {
    return homes.getOrDefault(table, List.of());
  }

  List<Part> partsIn(TableCopy table) {
    return parts.getOrDefault(table, List.of());
  }

  /**
   * The positions of a mapped key's columns, or an empty list if the columns are in another table.
   */
  List<Integer> columnsIn(TableCopy table, Key key) {
    return copyOf(key) == table ? table.indexesOf(key) : List.of();
  }

  List<Integer> columnsIn(TableCopy table, @Nullable Column column) {
    return column == null ? List.of() : columnsIn(table, new Key(column.table(), List.of(column)));
  }
}
