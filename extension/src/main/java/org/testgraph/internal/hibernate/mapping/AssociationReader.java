package org.testgraph.internal.hibernate.mapping;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.ManyToOne;
import jakarta.persistence.MapKey;
import jakarta.persistence.OneToMany;
import jakarta.persistence.OneToOne;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import org.hibernate.annotations.OnDeleteAction;
import org.hibernate.engine.spi.CascadeStyle;
import org.hibernate.engine.spi.CascadingActions;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.IndexedCollection;
import org.hibernate.mapping.Join;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.jspecify.annotations.Nullable;
import org.testgraph.RemoveAction;
import org.testgraph.internal.attribute.EntrySlot;
import org.testgraph.internal.attribute.ToManySlot;
import org.testgraph.internal.hibernate.attribute.CollectionProperty;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.ToOneSlot;
import org.testgraph.internal.mapping.JoinColumnRules;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Declaration;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.LinkTable;

/** Reads the associations that one property makes. */
final class AssociationReader {
  private final LinkTables tables;
  final Map<Association, MappedProperty> properties = new HashMap<>();

  AssociationReader(LinkTables tables) {
    this.tables = tables;
  }

  List<Association> read(EntityMapping owner, MappedProperty property) {
    List<Association> associations = new ArrayList<>();
    if (property.value() instanceof ToOne) {
      associations.add(toOne(owner, property));
    } else if (property.value() instanceof Collection many && !many.isArray()) {
      CollectionProperty container = container(property);
      if (tables.target(many.getElement()) != null) {
        associations.add(toMany(owner, container));
      }
      ForeignKey ownerKey = LinkTables.ownerKey(owner, many);
      if (ownerKey != null) {
        inEntries(owner, container, ownerKey, /* inKey= */ false, associations);
        inEntries(owner, container, ownerKey, /* inKey= */ true, associations);
      }
    }
    associations.forEach(association -> properties.put(association, property));
    return associations;
  }

  private CollectionProperty container(MappedProperty property) {
    Collection many = (Collection) property.value();
    EntityMapping target = tables.target(many.getElement());
    MapKey annotation = property.annotation(MapKey.class);
    String name =
        annotation != null
            ? annotation.name()
            : many instanceof org.hibernate.mapping.Map map ? map.getMapKeyPropertyName() : null;
    if (name == null || target == null) {
      return new CollectionProperty(property);
    }
    Function<Object, @Nullable Object> id =
        member ->
            target.keyOf(member) == null
                ? null
                : target
                    .persister()
                    .getIdentifier(
                        HibernateProxies.load(member), (SharedSessionContractImplementor) null);
    boolean byId = name.isEmpty() || name.equals(target.persister().getIdentifierPropertyName());
    return new CollectionProperty(property, byId ? id : target.property(name)::get);
  }

  private Association toOne(EntityMapping owner, MappedProperty property) {
    ToOne value = (ToOne) property.value();
    EntityMapping target = owner.targetOf(property);
    Annotations annotations = property.annotations();
    Set<Flag> flags = cascades(property);
    if (isRequired(property)) {
      flags.add(Flag.REQUIRED);
    }
    if (isManyToOne(property)) {
      flags.add(Flag.SHARED_TARGETS);
    }
    String mappedBy = mappedBy(property, target);
    LinkTable table = tables.ofToOne(owner, property);
    Join join = owner.joinOf(property);
    boolean readOnly = !isWritten(owner, property);
    String sameAs = table == null || mappedBy != null || !readOnly ? null : writerOf(owner, table);
    if (mappedBy == null && sameAs == null && table != null && readOnly && isOnId(owner, table)) {
      mappedBy = derivingSide(owner, target);
    }
    BasicKeys basics = null;
    Storage storage;
    if (mappedBy != null
        || sameAs != null
        || table == null
        || isView(owner)
        || (join != null && (join.isInverse() || (readOnly && owner.isJoinTable(join))))) {
      storage = Storage.INVERSE;
      LinkTable owning = mappedBy == null ? null : tableOf(target, target.property(mappedBy));
      table = isView(owner) ? null : owning != null ? owning.reversed() : table;
      if (sameAs != null) {
        flags.remove(Flag.REQUIRED);
      }
    } else if (join != null && owner.isJoinTable(join)) {
      storage = Storage.JOIN_TABLE;
    } else {
      storage = Storage.COLUMN;
      if (owner.boot.useDynamicInsert()) {
        flags.add(Flag.OMITS_NULL);
      }
      boolean sharesId =
          !owner.derivesIdFrom(property) && !isManyToOne(property) && isOnId(owner, table);
      boolean updated = property.isUpdated() && owner.persister().isMutable();
      JoinColumns columns =
          new JoinColumns(owner, table.target().columns(), value, property.isInserted(), updated);
      JoinColumnRules<Column> rules = columns.rules(sharesId);
      rules.addTo(flags, storage, annotations);
      table = table.nulling(rules.nullable());
      if (!(sharesId && owner.generatesId())) {
        boolean mayWrite = !columns.areWrittenByAssociation() && !owner.derivesIdFrom(property);
        basics = BasicKeys.of(owner, target, table.target(), mayWrite);
      }
      annotations.implyRule(onDelete(owner, property, target));
    }
    Declaration declared =
        new Declaration(owner.javaType(), property.name(), target.javaType(), annotations);
    Slot slot = new ToOneSlot(property);
    return new Association(
        declared, storage, flags, mappedBy, sameAs, slot, basics, table, /* plainKey= */ null);
  }

  private Association toMany(EntityMapping owner, CollectionProperty container) {
    MappedProperty property = container.property();
    Collection many = container.mapping();
    EntityMapping target = requireNonNull(tables.target(many.getElement()));
    Annotations annotations = property.annotations();
    Set<Flag> flags = cascades(property);
    flags.add(Flag.MANY);
    if (container.isOrdered()) {
      flags.add(Flag.ORDERED);
    }
    if (many.getElement() instanceof org.hibernate.mapping.ManyToOne member
        && !member.isLogicalOneToOne()
        && property.annotation(OneToMany.class) == null) {
      flags.add(Flag.SHARED_TARGETS);
    }
    LinkTable table =
        isView(target) && many.isOneToMany() ? null : tables.ofCollection(owner, many);
    String mappedBy = mappedBy(property, target);
    Storage storage =
        table == null || !isWritten(owner, property)
            ? Storage.INVERSE
            : many.isOneToMany() ? Storage.TARGET_COLUMN : Storage.JOIN_TABLE;
    BasicKeys basics = null;
    if (table != null && storage == Storage.INVERSE && mappedBy == null) {
      mappedBy = writerOf(target, table.reversed());
    }
    if (table != null && mappedBy == null && many.isOneToMany() && !many.isInverse()) {
      storage = Storage.TARGET_COLUMN;
      boolean written = isWritten(owner, property);
      boolean updated = written && many.getKey().isUpdateable();
      JoinColumns columns =
          new JoinColumns(target, table.owner().columns(), many.getKey(), written, updated);
      JoinColumnRules<Column> rules = columns.rules(/* sharesId= */ false);
      rules.addTo(flags, storage, annotations);
      Value index = container.isOrdered() ? ((IndexedCollection) many).getIndex() : null;
      Column position =
          index == null || index.hasFormula() || !Names.isNullable(index, 0)
              ? null
              : owner.names.key(many.getCollectionTable(), index.getColumns()).columns().get(0);
      table = new LinkTable(table.owner(), table.target(), rules.nullable(), position);
      basics = BasicKeys.of(target, owner, table.owner(), !columns.areWrittenByAssociation());
    }
    Declaration declared =
        new Declaration(owner.javaType(), property.name(), target.javaType(), annotations);
    Slot slot = new ToManySlot(container);
    return new Association(
        declared,
        storage,
        flags,
        mappedBy,
        /* sameAs= */ null,
        slot,
        basics,
        table,
        /* plainKey= */ null);
  }

  /** Adds the references in the keys, or else in the elements, of a collection. */
  private void inEntries(
      EntityMapping owner,
      CollectionProperty container,
      ForeignKey ownerKey,
      boolean inKey,
      List<Association> associations) {
    Value part = inKey ? container.keyMapping() : container.mapping().getElement();
    String name = container.property().name() + (inKey ? ".key" : "");
    if (inKey && part instanceof ToOne key && !key.hasFormula()) {
      Annotations annotations =
          tables.target(container.mapping().getElement()) == null
              ? container.property().annotations()
              : Annotations.none();
      Set<Flag> flags = EnumSet.noneOf(Flag.class);
      EntrySlot slot = EntrySlot.ofMapKey(container);
      associations.add(entry(owner, slot, name, key, ownerKey, flags, annotations));
    }
    for (MappedProperty inner : MappedProperty.within(part)) {
      if (inner.value() instanceof org.hibernate.mapping.ManyToOne reference
          && !reference.hasFormula()) {
        Set<Flag> flags = cascades(inner);
        if (isRequired(inner) || inner.annotations().hasNotNullColumn()) {
          flags.add(Flag.REQUIRED);
        }
        EntrySlot slot = new EntrySlot(container, inKey, new ToOneSlot(inner));
        String path = name + "." + inner.name();
        associations.add(entry(owner, slot, path, reference, ownerKey, flags, inner.annotations()));
      }
    }
  }

  private Association entry(
      EntityMapping owner,
      EntrySlot slot,
      String name,
      ToOne reference,
      ForeignKey ownerKey,
      Set<Flag> flags,
      Annotations annotations) {
    Collection many = ((CollectionProperty) slot.container()).mapping();
    ForeignKey key =
        tables.foreignKey(
            reference, owner.names.key(many.getCollectionTable(), reference.getColumns()));
    List<Column> nullable = many.isOneToMany() ? key.columns().columns() : List.of();
    Declaration declared = new Declaration(owner.javaType(), name, key.entity(), annotations);
    return Association.inEntries(
        declared, flags, slot, LinkTable.between(ownerKey, key).nulling(nullable));
  }

  private static boolean isView(EntityMapping entity) {
    return entity.boot.getTable().isSubselect();
  }

  private static boolean isOnId(EntityMapping owner, LinkTable table) {
    List<Column> columns = table.target().columns().columns();
    return columns.size() == owner.id().columns().size()
        && columns.stream().allMatch(column -> owner.keyIndex(column) >= 0);
  }

  private static boolean isWritten(EntityMapping owner, MappedProperty property) {
    if (property.value() instanceof Collection many) {
      return !many.isInverse()
          && (many.getKey().isUpdateable() || many.getKey().hasAnyInsertableColumns());
    }
    return owner.derivesIdFrom(property)
        || (property.value() instanceof org.hibernate.mapping.ManyToOne
            && (property.isInserted() || property.isUpdated()));
  }

  private static boolean isManyToOne(MappedProperty property) {
    return property.annotation(ManyToOne.class) != null
        || (property.annotation(OneToOne.class) == null
            && property.value() instanceof org.hibernate.mapping.ManyToOne many
            && !many.isLogicalOneToOne());
  }

  private static boolean isRequired(MappedProperty property) {
    ManyToOne many = property.annotation(ManyToOne.class);
    OneToOne one = property.annotation(OneToOne.class);
    return (many != null && !many.optional())
        || (one != null && !one.optional())
        || property.annotations().forbidNull();
  }

  /**
   * The target's association that owns the link; null unless {@code mappedBy} names an association.
   */
  private @Nullable String mappedBy(MappedProperty property, EntityMapping target) {
    OneToOne one = property.annotation(OneToOne.class);
    String name =
        one != null
            ? one.mappedBy()
            : property.value() instanceof Collection many
                ? many.getMappedByProperty()
                : property.value() instanceof org.hibernate.mapping.OneToOne inverse
                    ? inverse.getMappedByProperty()
                    : null;
    for (MappedProperty other : target.properties()) {
      if (other.name().equals(name)
          && (other.value() instanceof ToOne || other.value() instanceof Collection)) {
        // The named association may be a read-only copy of the association that writes the link.
        LinkTable table = isWritten(target, other) ? null : tableOf(target, other);
        return Objects.requireNonNullElse(table == null ? null : writerOf(target, table), name);
      }
    }
    return null;
  }

  private @Nullable LinkTable tableOf(EntityMapping entity, MappedProperty property) {
    if (property.value() instanceof Collection many) {
      return many.getElement() instanceof ToOne ? tables.ofCollection(entity, many) : null;
    }
    return property.value() instanceof ToOne ? tables.ofToOne(entity, property) : null;
  }

  private @Nullable String writerOf(EntityMapping entity, LinkTable table) {
    return entity.properties().stream()
        .filter(other -> isWritten(entity, other))
        .filter(other -> LinkTables.areSame(table, tableOf(entity, other)))
        .map(MappedProperty::name)
        .findFirst()
        .orElse(null);
  }

  /**
   * A one-to-one on the primary key is the inverse side, if the target takes its id from the owner.
   */
  private static @Nullable String derivingSide(EntityMapping owner, EntityMapping target) {
    return target.properties().stream()
        .filter(other -> other.value() instanceof ToOne)
        .filter(other -> target.derivesIdFrom(other) && !isManyToOne(other))
        .filter(other -> target.targetOf(other).javaType().isAssignableFrom(owner.javaType()))
        .map(MappedProperty::name)
        .findFirst()
        .orElse(null);
  }

  /** The rule that {@code OnDelete} gives, on the association or on its inverse side. */
  private @Nullable RemoveAction onDelete(
      EntityMapping owner, MappedProperty property, EntityMapping target) {
    List<OnDeleteAction> actions = new ArrayList<>();
    actions.add(((ToOne) property.value()).getOnDeleteAction());
    for (MappedProperty other : target.properties()) {
      EntityMapping member =
          tables.target(
              other.value() instanceof Collection many ? many.getElement() : other.value());
      org.hibernate.annotations.OnDelete annotation =
          other.annotation(org.hibernate.annotations.OnDelete.class);
      if (annotation != null
          && member != null
          && member.javaType() == owner.javaType()
          && property.name().equals(mappedBy(other, member))) {
        actions.add(annotation.action());
      }
    }
    if (actions.contains(OnDeleteAction.RESTRICT)) {
      return RemoveAction.RESTRICT;
    }
    return actions.contains(OnDeleteAction.SET_NULL)
        ? RemoveAction.SET_NULL
        : actions.contains(OnDeleteAction.CASCADE) ? RemoveAction.CASCADE : null;
  }

  private static Set<Flag> cascades(MappedProperty property) {
    CascadeStyle style = property.property().getCascadeStyle();
    return Flag.ofCascades(
        style.doCascade(CascadingActions.PERSIST),
        style.doCascade(CascadingActions.MERGE),
        style.doCascade(CascadingActions.REMOVE),
        style.hasOrphanDelete());
  }
}
