package org.testgraph.internal.sql.schema;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Declaration;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.PlainKey;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.catalog.Catalog;

/** Makes the association for one foreign key in an entity's table. */
record PlainKeyReader(
    MappedKeys mapped,
    Database database,
    KeyConstraint constraint,
    EntityType owner,
    EntityType target) {

  /**
   * Makes the association.
   *
   * @param holders the owner or its subclasses, whose rows have the key
   * @param attributes the attributes that hold the key's columns
   */
  Association read(List<EntityType> holders, List<Attribute> attributes) {
    Key ownId = mapped.idIn(owner, constraint.table()).orElseThrow();
    List<Column> own = ownColumns(ownId, attributes);
    List<Attribute> holding =
        own.stream().flatMap(column -> mapped.attribute(attributes, column).stream()).toList();
    List<Attribute> optional =
        holding.stream().filter(each -> !PlainKeys.isNeverNull(each)).toList();
    List<Column> nullable =
        own.stream()
            .filter(column -> optional.isEmpty() || mapped.attribute(optional, column).isPresent())
            .map(column -> inTableOf(ownId, column))
            .toList();

    Set<Flag> flags = EnumSet.of(Flag.SHARED_TARGETS, Flag.READ_ONLY);
    if (own.isEmpty()) {
      flags.addAll(
          Set.of(Flag.PART_OF_ID, Flag.REQUIRED, Flag.NOT_NULL_COLUMN, Flag.NOT_UPDATABLE));
    } else if (!holding.isEmpty()
        && optional.isEmpty()
        && holding.stream().anyMatch(each -> each.role() != Role.DERIVED)) {
      flags.add(Flag.REQUIRED);
    }
    if (!(optional.isEmpty() ? holding : optional).stream().allMatch(Attribute::updatable)) {
      flags.add(Flag.NOT_UPDATABLE);
    }

    ForeignKey key = foreignKey(ownId);
    Key id = owner.tables().id();
    LinkTable table =
        new LinkTable(new ForeignKey(owner.javaType(), ownId, id, id, false), key, nullable, null);
    List<Attribute> naming = own.isEmpty() ? attributes : holding;
    KeyAttributes basics = naming.isEmpty() ? null : database.keyAttributes(owner, key);
    Set<Class<?>> classes = holders.stream().map(EntityType::javaType).collect(Collectors.toSet());
    PlainKey plain = new PlainKey(constraint, classes, naming.isEmpty() ? List.of() : attributes);
    return new Association(
        declaration(naming, own),
        Storage.COLUMN,
        flags,
        null,
        null,
        PlainKey.NO_SLOT,
        basics,
        table,
        plain);
  }

  /** The columns that serve this key alone, and so may be nulled for it: not the tenant's. */
  private List<Column> ownColumns(Key ownId, List<Attribute> attributes) {
    Catalog catalog = mapped.catalog();
    List<Column> own = new ArrayList<>(constraint.columns().columns());
    own.removeAll(catalog.stored(ownId));
    Set<Column> shared = new HashSet<>();
    catalog.keysFrom(constraint.table()).stream()
        .filter(other -> !other.equals(constraint))
        .forEach(other -> shared.addAll(other.columns().columns()));
    mapped.foreignKeysIn(owner).forEach(other -> shared.addAll(catalog.stored(other.columns())));
    Predicate<Column> unwritten =
        column ->
            mapped
                .attribute(attributes, column)
                .filter(each -> each.role() != Role.DERIVED)
                .isEmpty();
    for (Predicate<Column> notOwn : List.of(shared::contains, unwritten)) {
      if (!own.stream().allMatch(notOwn)) {
        own.removeIf(notOwn);
      }
    }
    return own;
  }

  /** The key is named for its attribute: of several, the one with a rule, or else the last. */
  private Declaration declaration(List<Attribute> attributes, List<Column> own) {
    if (attributes.isEmpty()) {
      List<Column> columns = own.isEmpty() ? constraint.columns().columns() : own;
      String name = columns.get(columns.size() - 1).name();
      return new Declaration(owner.javaType(), name, target.javaType(), Annotations.none());
    }
    Attribute named =
        attributes.stream()
            .filter(each -> each.annotations().onRemove() != null)
            .findFirst()
            .orElse(attributes.get(attributes.size() - 1));
    return new Declaration(owner.javaType(), named.name(), target.javaType(), named.annotations());
  }

  private ForeignKey foreignKey(Key ownId) {
    Key id = mapped.idIn(target, constraint.referenced().table()).orElseThrow();
    List<Column> referenced = constraint.referenced().columns();
    List<Column> storedId = mapped.catalog().stored(id);
    boolean holdsId = Set.copyOf(storedId).equals(Set.copyOf(referenced));
    List<Column> columns = new ArrayList<>();
    for (Column column : holdsId ? storedId : referenced) {
      columns.add(inTableOf(ownId, constraint.columns().columns().get(referenced.indexOf(column))));
    }
    List<Column> inTarget = referenced.stream().map(column -> inTableOf(id, column)).toList();
    Key named = holdsId ? id : new Key(id.table(), inTarget);
    return new ForeignKey(
        target.javaType(), new Key(ownId.table(), List.copyOf(columns)), named, id, false);
  }

  /** The column under the mapping's name for its table. */
  private static Column inTableOf(Key mappedId, Column stored) {
    return new Column(mappedId.table(), stored.name(), stored.sql());
  }
}
