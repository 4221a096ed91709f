package org.testgraph.internal.check;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.Finding;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.UniqueIndex;

/**
 * Compares an entity's unique keys and foreign keys with the database's constraints and indexes.
 */
record KeyChecks(SqlStore store, EntityType type, Findings findings) {
  private static final String NOT_UNIQUE =
      "The mapping takes %s for unique, but the database has no such constraint, so two rows can"
          + " have the same value. Add a unique constraint, or change the mapping.";

  private Catalog catalog() {
    return store.database().catalog();
  }

  void run() {
    List<Key> unique = new ArrayList<>(store.database().uniqueKeys(type));
    unique.add(type.tables().id());
    for (Association link : type.associations()) {
      if (link.storage() != Storage.INVERSE) {
        checkForeignKey(link);
      }
      if (link.storage() == Storage.COLUMN
          && !link.is(Flag.SHARED_TARGETS)
          && !link.is(Flag.READ_ONLY)) {
        unique.add(link.tableFromReferrer().target().columns());
      }
      if (link.storage() == Storage.JOIN_TABLE && !link.is(Flag.MANY)) {
        Key owner = link.tableFromReferrer().owner().columns();
        if (lacksUniqueness(owner)) {
          findings.add(
              Finding.Kind.UNIQUENESS, type, link.name(), NOT_UNIQUE.formatted(label(owner)));
        }
      }
    }
    unique.forEach(this::checkUnique);
    type.tables()
        .parts()
        .forEach((name, owner) -> checkForeignKey(name, annotationsOf(name), owner));

    type.tables().ids().forEach(id -> checkIndexes(id.table(), ""));
    type.tables().parts().forEach((name, owner) -> checkIndexes(owner.columns().table(), name));
  }

  private Annotations annotationsOf(String name) {
    Association link = type.association(name);
    return link != null
        ? link.annotations()
        : type.attributes().stream()
            .filter(each -> each.name().equals(name))
            .map(Attribute::annotations)
            .findAny()
            .orElse(Annotations.none());
  }

  /** Whether the columns are all in a real table. A missing one makes the entity broken. */
  private boolean isInTable(Key key) {
    return catalog().view(key.table()).isEmpty()
        && key.columns().stream().allMatch(column -> catalog().column(column).isPresent());
  }

  private void checkUnique(Key key) {
    if (lacksUniqueness(key)) {
      add(Finding.Kind.UNIQUENESS, key, NOT_UNIQUE);
    }
  }

  private boolean lacksUniqueness(Key key) {
    return isInTable(key) && !isUnique(key);
  }

  /** An index on an expression, such as {@code lower(name)}, counts for its column. */
  private boolean isUnique(Key key) {
    List<Column> columns = catalog().stored(key);
    return catalog().isPrimary(key)
        || catalog().uniqueIndexes(key.table()).stream()
            .anyMatch(
                index ->
                    index.parts().stream()
                        .allMatch(
                            part ->
                                columns.stream()
                                    .anyMatch(
                                        column -> UniqueIndex.mentions(part, column.name()))));
  }

  /** No constraint can lead to one of several tables, and a key on the id need not name a row. */
  private void checkForeignKey(Association link) {
    if (type.rivalsOf(link).isEmpty() && !link.is(Flag.SHARES_ID)) {
      checkForeignKey(link.name(), link.annotations(), link.tableFromReferrer().target());
    }
  }

  private void checkForeignKey(String name, Annotations annotations, ForeignKey key) {
    boolean hasOneTable =
        store.model().concreteTypes(key.entity()).stream()
                .map(each -> each.tables().id().table())
                .distinct()
                .count()
            == 1;
    boolean isPossible =
        hasOneTable
            && isInTable(key.columns())
            && isInTable(key.referenced())
            && (key.holdsId() || isUnique(key.referenced()));
    if (!isPossible || annotations.mention("NO_CONSTRAINT") || annotations.mention("NotFound")) {
      return;
    }
    List<Column> columns = catalog().stored(key.columns());
    Set<Table> targets =
        store.model().concreteTypes(store.model().type(key.entity()).root()).stream()
            .flatMap(each -> each.tables().ids().stream())
            .flatMap(id -> catalog().table(id.table()).stream())
            .collect(Collectors.toSet());
    if (catalog().keysFrom(key.columns().table()).stream()
        .filter(each -> targets.contains(each.referenced().table()))
        .map(each -> each.columns().columns())
        .noneMatch(real -> real.containsAll(columns))) {
      findings.add(
          Finding.Kind.FOREIGN_KEY,
          type,
          name,
          "The database has no foreign key from %s to %s, so a row can name one that is gone. Add the constraint, or declare @ForeignKey(NO_CONSTRAINT)."
              .formatted(label(key.columns()), key.referenced().table().label()));
    }
  }

  /**
   * {@code part} is the attribute whose join rows or elements the table has; empty for the entity's
   * own table.
   */
  private void checkIndexes(Table table, String part) {
    for (KeyConstraint key : catalog().keysFrom(table)) {
      if (key.columns().columns().stream()
          .noneMatch(column -> catalog().firstIndexParts(table).contains(column.name()))) {
        String message =
            "No index begins with %s, so each delete from "
                + key.referenced().table().label().replace("%", "%%")
                + " reads that whole table. Add an index.";
        if (part.isEmpty()) {
          add(Finding.Kind.INDEX, key.columns(), message);
        } else {
          findings.add(Finding.Kind.INDEX, type, part, message.formatted(label(key.columns())));
        }
      }
    }
  }

  /**
   * Notes a finding for the attribute that maps just these columns, in whichever class of the
   * table, or else for the entity.
   */
  private void add(Finding.Kind kind, Key key, String format) {
    String message = format.formatted(label(key));
    List<EntityType> classes = new ArrayList<>(List.of(type));
    store.model().concreteTypes(type.root()).stream()
        .filter(other -> Findings.hasTable(other, key.table()))
        .forEach(classes::add);
    for (EntityType each : classes) {
      Optional<String> name = attributeOn(each, key);
      if (name.isPresent()) {
        findings.add(kind, each, name.get(), message);
        return;
      }
    }
    findings.addOfTable(kind, type, key.table(), message);
  }

  private Optional<String> attributeOn(EntityType owner, Key key) {
    Set<Column> columns = Set.copyOf(catalog().stored(key));
    Predicate<Key> isSame = other -> Set.copyOf(catalog().stored(other)).equals(columns);
    Stream<String> links =
        owner.associations().stream()
            .filter(
                link ->
                    link.storage() == Storage.COLUMN
                        && isSame.test(link.tableFromReferrer().target().columns()))
            .map(Association::name);
    Stream<String> basics =
        owner.attributes().stream()
            .filter(
                each ->
                    each.column() != null
                        && isSame.test(new Key(each.column().table(), List.of(each.column()))))
            .map(Attribute::name);
    return Stream.concat(links, basics).findFirst();
  }

  private String label(Key key) {
    List<Column> stored = catalog().stored(key);
    return stored.stream()
        .map(Column::name)
        .collect(Collectors.joining(", ", stored.get(0).table().label() + " (", ")"));
  }
}
