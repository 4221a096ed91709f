package org.testgraph.internal.hibernate.mapping;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.GeneratedValue;
import jakarta.persistence.JoinTable;
import jakarta.persistence.MapsId;
import jakarta.persistence.SecondaryTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.IndexBackref;
import org.hibernate.mapping.Join;
import org.hibernate.mapping.PersistentClass;
import org.hibernate.mapping.Property;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.UnionSubclass;
import org.hibernate.mapping.Value;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.metamodel.mapping.SoftDeleteMapping;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;

/** One entity's properties and columns, and the ways between its objects, ids and keys. */
public final class EntityMapping {

  /**
   * A property that holds a column.
   *
   * @param index the column's place among those of an association
   */
  record Source(MappedProperty property, int index) {
    boolean isBasic() {
      return !(property.value() instanceof ToOne);
    }
  }

  /** One column of the id, with the way to it in a query. */
  public record KeyPart(String path, ColumnType type) {}

  final PersistentClass boot;
  final Names names;
  final Features features;
  private final EntityPersister persister;
  private final Function<String, EntityMapping> others;
  private final List<MappedProperty> properties = new ArrayList<>();
  private final Set<MappedProperty> idProperties = new HashSet<>();
  private final Map<String, List<Source>> sources = new HashMap<>();
  private final Map<MappedProperty, ColumnType> types = new HashMap<>();

  /** The primary key in each table, from the root's on. */
  final List<Key> ids = new ArrayList<>();

  private final Map<String, Integer> idIndexes = new HashMap<>();
  private final List<KeyPart> keyParts = new ArrayList<>();
  private final Map<String, Integer> positionSlots = new HashMap<>();
  private final boolean generatesId;

  /** The id's property, if the id is one basic attribute and no other property maps its column. */
  private @Nullable MappedProperty onlyId;

  EntityMapping(
      PersistentClass boot,
      SessionFactoryImplementor factory,
      Names names,
      Function<String, EntityMapping> others) {
    this.boot = boot;
    this.names = names;
    this.others = others;
    this.persister = factory.getMappingMetamodel().getEntityDescriptor(boot.getEntityName());
    Component virtual =
        boot.getIdentifierMapper() != null
            ? boot.getIdentifierMapper()
            : boot.hasIdentifierProperty() ? null : (Component) boot.getIdentifier();
    List<Property> ofId =
        virtual != null ? virtual.getProperties() : List.of(boot.getIdentifierProperty());
    properties.addAll(MappedProperty.of(javaType(), ofId));
    idProperties.addAll(properties);
    for (MappedProperty each : MappedProperty.of(javaType(), boot.getPropertyClosure())) {
      if (idProperties.stream().noneMatch(id -> id.name().equals(each.name()))) {
        properties.add(each);
      }
    }
    String generator = persister.getGenerator().getClass().getSimpleName();
    generatesId =
        !isDerived()
            && (idProperties.stream()
                    .anyMatch(each -> each.annotation(GeneratedValue.class) != null)
                || (persister.getGenerator().generatesOnInsert()
                    && !generator.matches("Assigned|CompositeNestedGeneratedValueGenerator")));
    readKeys();
    for (MappedProperty each : properties) {
      boolean hasColumns = each.value() instanceof ToOne || each.value() instanceof BasicValue;
      List<Column> columns = hasColumns ? columnsOf(each).columns() : List.of();
      for (int i = 0; i < columns.size(); i++) {
        Groups.add(sources, labelOf(columns.get(i)), new Source(each, i));
      }
      if (each.value() instanceof BasicValue
          && each.value().getType() instanceof JdbcMapping jdbc) {
        types.put(each, new ColumnType(jdbc, factory.getWrapperOptions()));
      }
    }
    for (Property each : boot.getPropertyClosure()) {
      if (each instanceof IndexBackref position) {
        positionSlots.put(
            position.getCollectionRole(),
            List.of(persister.getPropertyNames()).indexOf(position.getName()));
      }
    }
    features = Features.of(this);
  }

  private void readKeys() {
    if (isTablePerClass()) {
      ids.add(names.key(boot.getTable(), boot.getIdentifier().getColumns()));
    } else {
      for (PersistentClass each = boot; each != null; each = each.getSuperclass()) {
        if (each.getSuperclass() == null || each.isJoinedSubclass()) {
          ids.add(0, names.key(each.getTable(), each.getKey().getColumns()));
        }
      }
    }
    for (Join join : boot.getJoinClosure()) {
      if (!join.isInverse() && !isJoinTable(join)) {
        ids.add(names.key(join.getTable(), join.getKey().getColumns()));
      }
    }
    for (Key id : ids) {
      for (int i = 0; i < id.columns().size(); i++) {
        idIndexes.put(Names.label(id.columns().get(i)), i);
      }
    }
  }

  /**
   * Reads the parts of the id. All entities must be known by then, because an id may be made of
   * other entities' ids.
   */
  void readKeyParts() {
    id().columns().forEach(column -> keyParts.add(partFor(column)));
    List<Source> first = sourcesOf(id().columns().get(0));
    if (keyParts.size() == 1
        && keyParts.get(0).type.isDirect()
        && hasBasicId()
        && first.size() == 1
        && first.get(0).isBasic()) {
      onlyId = first.get(0).property;
    }
  }

  private KeyPart partFor(Column column) {
    List<Source> all = sourcesOf(column);
    Source source =
        all.stream()
            .filter(each -> idProperties.contains(each.property))
            .findFirst()
            .or(() -> all.stream().findFirst())
            .orElseThrow(
                () ->
                    new GraphException(
                        "The id of %s is of a kind that TestGraph does not support. Use the EntityManager for this unit."
                            .formatted(javaType().getSimpleName())));
    if (source.isBasic()) {
      return new KeyPart(source.property.name(), typeOf(source.property));
    }
    KeyPart inner = targetOf(source.property).partFor(referencedBy(source));
    return new KeyPart(source.property.name() + "." + inner.path, inner.type);
  }

  public Class<?> javaType() {
    return boot.getMappedClass();
  }

  public EntityPersister persister() {
    return persister;
  }

  /** The entity's SQL restriction, and the column of its soft delete. */
  public String hidingCondition() {
    SoftDeleteMapping flag = persister.getSoftDeleteMapping();
    return restriction() + " " + (flag == null ? "" : flag.getColumnName());
  }

  /** The discriminator value of the entity's rows; null unless they all have one fixed value. */
  public @Nullable String discriminator() {
    return boot.isDiscriminatorValueNull() || boot.isDiscriminatorValueNotNull()
        ? null
        : boot.getDiscriminatorValue();
  }

  public String restriction() {
    return Objects.toString(boot.getWhere(), "");
  }

  public Features features() {
    return features;
  }

  public List<MappedProperty> properties() {
    return properties;
  }

  public MappedProperty property(String name) {
    return properties.stream().filter(each -> each.name().equals(name)).findAny().orElseThrow();
  }

  public List<KeyPart> keyParts() {
    return keyParts;
  }

  public boolean isInId(MappedProperty property) {
    return idProperties.contains(property);
  }

  public boolean isVersion(MappedProperty property) {
    return boot.isVersioned() && property.property() == boot.getVersion();
  }

  public boolean generatesId() {
    return generatesId;
  }

  /**
   * The index, among the values of this entity's insert, of its position in the collection; or -1.
   */
  public int positionSlot(org.hibernate.mapping.Collection holder) {
    return positionSlots.getOrDefault(holder.getRole(), -1);
  }

  public boolean hasBasicId() {
    return boot.getIdentifier() instanceof BasicValue;
  }

  /** Whether {@link #basicId} is sure to give the id that an object of the row has. */
  public boolean idFollowsFromKey() {
    return hasBasicId() && keyParts.get(0).type.keepsValues();
  }

  private boolean isDerived() {
    Class<?> generator = persister.getGenerator().getClass();
    // Hibernate 7 makes an anonymous generator for MapsId.
    return generator.getSimpleName().equals("ForeignGenerator")
        || (generator.isAnonymousClass() && generator.getName().contains(".PropertyBinder$"))
        || (hasBasicId()
            && properties.stream().anyMatch(each -> each.annotation(MapsId.class) != null));
  }

  /** Whether the id, or a part of it, is taken from this association. */
  boolean derivesIdFrom(MappedProperty toOne) {
    return isInId(toOne)
        || toOne.annotation(MapsId.class) != null
        || (isDerived()
            && toOne.value() instanceof org.hibernate.mapping.OneToOne one
            && one.isConstrained());
  }

  boolean isTablePerClass() {
    return boot.getRootClass().getSubclasses().stream().anyMatch(UnionSubclass.class::isInstance);
  }

  /** Hibernate maps a to-one's join table as if it were a secondary table. */
  boolean isJoinTable(Join join) {
    return join.getProperties().size() == 1
        && join.getProperties().get(0).getValue() instanceof ToOne
        && properties.stream()
            .anyMatch(
                each ->
                    each.property() == join.getProperties().get(0)
                        && (each.annotation(JoinTable.class) != null
                            || (join.isOptional() && !declaresSecondaryTables())));
  }

  /**
   * Only annotations tell a secondary table from a join table. XML leaves no trace of which it
   * meant, and Hibernate writes both alike if the table is optional.
   */
  private boolean declaresSecondaryTables() {
    return Stream.<Class<?>>iterate(javaType(), Objects::nonNull, Class::getSuperclass)
        .anyMatch(type -> type.getAnnotationsByType(SecondaryTable.class).length > 0);
  }

  @Nullable Join joinOf(MappedProperty property) {
    return boot.getJoinClosure().stream()
        .filter(join -> join.getTable().equals(property.value().getTable()))
        .findAny()
        .orElse(null);
  }

  Key id() {
    return ids.get(0);
  }

  /** The primary key in that table; the key in the first table, if the entity has no such table. */
  Key idIn(Table table) {
    return ids.stream().filter(id -> id.table().is(table)).findAny().orElse(id());
  }

  /** The columns of a basic, embedded or to-one property. An inverse one-to-one has none. */
  Key columnsOf(MappedProperty property) {
    if (property.value() instanceof org.hibernate.mapping.OneToOne one) {
      boolean inverse =
          one.getMappedByProperty() != null
              || one.getReferencedPropertyName() != null
              || one.hasFormula();
      return inverse ? new Key(id().table(), List.of()) : idIn(names.table(one.getTable()));
    }
    return columnsOf(property.value());
  }

  /** With a table for each class, an inherited value has its columns in the entity's own. */
  Key columnsOf(Value value) {
    boolean inherited =
        isTablePerClass()
            && boot.getJoinClosure().stream()
                .noneMatch(join -> join.getTable().equals(value.getTable()));
    return names.key(inherited ? boot.getTable() : value.getTable(), Names.columns(value));
  }

  /** The columns that a foreign key repeats, by the name of their property or else the id. */
  Key referenced(@Nullable String property) {
    return property == null ? id() : columnsOf(boot.getRecursiveProperty(property).getValue());
  }

  EntityMapping targetOf(MappedProperty toOne) {
    return others.apply(((ToOne) toOne.value()).getReferencedEntityName());
  }

  private Column referencedBy(Source toOne) {
    return targetOf(toOne.property)
        .referenced(((ToOne) toOne.property.value()).getReferencedPropertyName())
        .columns()
        .get(toOne.index);
  }

  /** The column's place in the primary key, or -1. */
  int keyIndex(Column column) {
    return idIndexes.getOrDefault(Names.label(column), -1);
  }

  private String labelOf(Column column) {
    int index = keyIndex(column);
    return Names.label(index < 0 ? column : id().columns().get(index));
  }

  List<Source> sourcesOf(Column column) {
    return sources.getOrDefault(labelOf(column), List.of());
  }

  List<MappedProperty> basicsOf(Column column) {
    return sourcesOf(column).stream().filter(Source::isBasic).map(Source::property).toList();
  }

  public ColumnType typeOf(MappedProperty basic) {
    return requireNonNull(types.get(basic));
  }

  /** Makes a key of the values that a query has returned; null if one of the values is null. */
  public @Nullable Object key(IntFunction<@Nullable Object> columns) {
    List<Object> values = new ArrayList<>(keyParts.size());
    for (int i = 0; i < keyParts.size(); i++) {
      Object value = columns.apply(i);
      if (value == null) {
        return null;
      }
      values.add(keyParts.get(i).type.normal(value));
    }
    return Keys.of(values);
  }

  /** The key that an object's attributes give; null if part of it is unset. */
  public @Nullable Object keyOf(Object entity) {
    Object id = HibernateProxies.idOf(entity);
    if (id != null) {
      return keyOfId(id);
    }
    if (onlyId != null) {
      Object value = onlyId.get(entity);
      return generatesId && Attribute.isPrimitiveZero(onlyId.access().type(), value) ? null : value;
    }
    return key(index -> value(entity, id().columns().get(index)));
  }

  public Object keyOfId(Object id) {
    if (onlyId != null) {
      return id;
    }
    if (hasBasicId()) {
      return Keys.of(List.of(keyParts.get(0).type.idToColumn(id)));
    }
    Map<String, Object> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    persister
        .getRootEntityDescriptor()
        .getIdentifierMapping()
        .breakDownJdbcValues(
            id, (index, value, column) -> byName.put(column.getSelectionExpression(), value), null);
    List<Object> values = new ArrayList<>();
    for (Column column : others.apply(boot.getRootClass().getEntityName()).id().columns()) {
      values.add(
          keyParts
              .get(values.size())
              .type
              .convertedToColumn(requireNonNull(byName.get(column.sql()))));
    }
    return Keys.of(values);
  }

  /** Hibernate's own id for a key, if the id is one basic value. */
  public @Nullable Object basicId(Object key) {
    return hasBasicId() ? keyParts.get(0).type.toAttribute(Keys.values(key).get(0)) : null;
  }

  /** What an object has for a column, or null if it is unset. */
  public @Nullable Object value(Object entity, Column column) {
    Object found = valueOrOrigin(entity, column);
    return found instanceof Row.Unsaved ? null : found;
  }

  /**
   * What an object has for a column, or else the provisional key of the new object whose generated
   * id the column will hold.
   */
  public @Nullable Object valueOrOrigin(Object entity, Column column) {
    return valueOrOrigin(entity, column, /* depth= */ 0);
  }

  private @Nullable Object valueOrOrigin(Object given, Column column, int depth) {
    Object entity = HibernateProxies.ALL.resolve(given);
    int keyIndex = keyIndex(column);
    Object id = keyIndex < 0 ? null : HibernateProxies.idOf(entity);
    if (id != null) {
      return Keys.values(keyOfId(id)).get(keyIndex);
    }
    List<Source> all = sourcesOf(column);
    boolean generated =
        keyIndex >= 0
            && generatesId
            && (hasBasicId()
                || all.stream()
                    .anyMatch(each -> each.property.annotation(GeneratedValue.class) != null));
    for (Source source : all) {
      Object value = source.isBasic() ? source.property.get(entity) : null;
      boolean unset =
          Attribute.isPrimitiveZero(source.property.access().type(), value)
              && (generated || keyIndex < 0 || all.size() > 1);
      Object written = value == null || unset ? null : typeOf(source.property).toColumn(value);
      if (written != null) {
        return written;
      }
    }
    if (generated) {
      return new Row.Unsaved(entity);
    }
    for (Source source : depth < Key.DERIVATION_DEPTH ? all : List.<Source>of()) {
      Object target = source.isBasic() ? null : source.property.get(entity);
      Object value =
          target == null
              ? null
              : targetOf(source.property).valueOrOrigin(target, referencedBy(source), depth + 1);
      if (value != null) {
        return value;
      }
    }
    return null;
  }
}
