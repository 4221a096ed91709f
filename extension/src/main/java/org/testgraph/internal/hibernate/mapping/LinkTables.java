package org.testgraph.internal.hibernate.mapping;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.hibernate.mapping.Join;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;

/** Finds where the links of an association are stored. */
record LinkTables(Function<String, EntityMapping> entities) {
  /**
   * The entity that a to-one, or an element or key of a collection, leads to; null if the value is
   * no entity.
   */
  @Nullable EntityMapping target(Value value) {
    if (value instanceof org.hibernate.mapping.OneToMany members) {
      return entities.apply(members.getReferencedEntityName());
    }
    return value instanceof ToOne one ? entities.apply(one.getReferencedEntityName()) : null;
  }

  static ForeignKey foreignKey(EntityMapping entity, Key columns, @Nullable String property) {
    Key referenced = entity.referenced(property);
    return new ForeignKey(
        entity.javaType(),
        columns,
        referenced,
        entity.idIn(referenced.table()),
        /* sharedByTenants= */ false);
  }

  private static ForeignKey keyToId(EntityMapping entity, Key columns) {
    return foreignKey(entity, columns, /* property= */ null);
  }

  ForeignKey foreignKey(ToOne value, Key columns) {
    return foreignKey(requireNonNull(target(value)), columns, value.getReferencedPropertyName());
  }

  /** A to-one's table; null if it has no columns, as an inverse side or a formula has none. */
  @Nullable LinkTable ofToOne(EntityMapping owner, MappedProperty property) {
    Key columns = owner.columnsOf(property);
    if (columns.columns().isEmpty()) {
      return null;
    }
    Join join = owner.joinOf(property);
    Key own =
        join == null
            ? owner.idIn(columns.table())
            : owner.names.key(join.getTable(), join.getKey().getColumns());
    return LinkTable.between(keyToId(owner, own), foreignKey((ToOne) property.value(), columns));
  }

  /** The key by which a collection's rows name its owner; null if a formula is part of it. */
  static @Nullable ForeignKey ownerKey(EntityMapping owner, org.hibernate.mapping.Collection many) {
    List<org.hibernate.mapping.Column> columns = Names.columns(many.getKey());
    return columns.isEmpty()
        ? null
        : foreignKey(
            owner,
            owner.names.key(many.getCollectionTable(), columns),
            many.getReferencedPropertyName());
  }

  @Nullable LinkTable ofCollection(EntityMapping owner, org.hibernate.mapping.Collection many) {
    ForeignKey ownerKey = ownerKey(owner, many);
    if (ownerKey == null
        || many.getElement().hasFormula()
        || many.getCollectionTable().isAbstractUnionTable()) {
      return null;
    }
    if (many.getElement() instanceof ToOne member) {
      return LinkTable.between(
          ownerKey,
          foreignKey(member, owner.names.key(many.getCollectionTable(), member.getColumns())));
    }
    EntityMapping target = requireNonNull(target(many.getElement()));
    return LinkTable.between(ownerKey, keyToId(target, target.idIn(ownerKey.columns().table())));
  }

  static boolean areSame(LinkTable one, @Nullable LinkTable other) {
    return other != null
        && labels(one.owner()).equals(labels(other.owner()))
        && labels(one.target()).equals(labels(other.target()));
  }

  private static Set<String> labels(ForeignKey key) {
    return key.columns().columns().stream().map(Names::label).collect(Collectors.toSet());
  }
}
