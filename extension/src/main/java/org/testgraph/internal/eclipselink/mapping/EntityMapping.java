package org.testgraph.internal.eclipselink.mapping;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.eclipse.persistence.annotations.CacheKeyType;
import org.eclipse.persistence.annotations.IdValidation;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.descriptors.SingleTableMultitenantPolicy;
import org.eclipse.persistence.internal.descriptors.OptimisticLockingPolicy;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.helper.Helper;
import org.eclipse.persistence.internal.identitymaps.CacheId;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.mappings.foundation.AbstractDirectMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.BasicAccessor;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.attribute.ListGetters;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.attribute.ToOneSlot;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Key;

/** The tables and key of one entity. Keys are in EclipseLink's form, as its caches use them. */
public final class EntityMapping {

  private final ClassDescriptor descriptor;
  private final AbstractSession session;
  private final List<MappedAttribute> attributes;

  private final boolean hasRecords;
  private final List<DatabaseField> keyFields;
  private final List<ColumnSources> keyColumns = new ArrayList<>();
  private final Function<ClassDescriptor, EntityMapping> others;

  /** The attributes that can tell a column's value, the most trusted first. */
  private record ColumnSources(DatabaseField field, List<MappedAttribute> sources) {}

  EntityMapping(
      ClassDescriptor descriptor,
      AbstractSession session,
      Function<ClassDescriptor, EntityMapping> others) {
    this.descriptor = descriptor;
    this.session = session;
    this.others = others;
    this.attributes = MappedAttribute.of(descriptor);
    this.hasRecords = attributes.stream().anyMatch(MappedAttribute::isInRecord);
    this.keyFields = List.copyOf(descriptor.getPrimaryKeyFields());
    keyFields.forEach(field -> keyColumns.add(column(field)));
  }

  public static boolean same(DatabaseField one, DatabaseField other) {
    return one.getName().equalsIgnoreCase(other.getName())
        && (!one.hasTableName() || !other.hasTableName() || same(one.getTable(), other.getTable()));
  }

  public static boolean same(DatabaseTable one, DatabaseTable other) {
    return one.getQualifiedName().equalsIgnoreCase(other.getQualifiedName());
  }

  public ClassDescriptor descriptor() {
    return descriptor;
  }

  public Class<?> javaType() {
    return descriptor.getJavaClass();
  }

  public boolean isVersion(DatabaseField field) {
    OptimisticLockingPolicy policy = descriptor.getOptimisticLockingPolicy();
    return policy != null
        && policy.getWriteLockField() != null
        && same(policy.getWriteLockField(), field);
  }

  public List<MappedAttribute> attributes() {
    return attributes;
  }

  public MappedAttribute attribute(String name) {
    return attributes.stream().filter(each -> each.name().equals(name)).findAny().orElseThrow();
  }

  public List<DatabaseField> keyFields() {
    return keyFields;
  }

  /** Whether an embeddable of the entity is a record. */
  public boolean hasRecords() {
    return hasRecords;
  }

  /**
   * EclipseLink takes a key column of 0 for an unset id at each flush but the first, even where it
   * stands for an enum's first constant. Only a numeric id can be unset by being 0, so this turns
   * the check off for other ids.
   */
  void acceptZeroUnlessIdIsNumber() {
    if (keyFields.size() == 1
        && descriptor.getIdValidation() == IdValidation.ZERO
        && !idIsNumber(0)) {
      descriptor.setIdValidation(IdValidation.NULL);
      descriptor.setPrimaryKeyIdValidations(new ArrayList<>(List.of(IdValidation.NULL)));
    }
  }

  private boolean idIsNumber(int depth) {
    List<MappedAttribute> sources = keyColumns.get(0).sources;
    if (sources.isEmpty() || depth == Key.DERIVATION_DEPTH) {
      return true;
    }
    DatabaseMapping source = sources.get(0).mapping();
    return source instanceof AbstractDirectMapping basic
        ? Number.class.isAssignableFrom(Helper.getObjectClass(basic.getAttributeClassification()))
        : others.apply(source.getReferenceDescriptor()).idIsNumber(depth + 1);
  }

  /** The property that tells the tenant, if the column keeps tenants apart. */
  @Nullable String tenantProperty(DatabaseField field) {
    return descriptor.getMultitenantPolicy() instanceof SingleTableMultitenantPolicy tenants
        ? tenants.getTenantDiscriminatorFields().get(field)
        : null;
  }

  /**
   * EclipseLink cannot write a null embeddable that has a collection, and never loads such an
   * embeddable as null.
   */
  public void makeMandatoryEmbeddables(Object entity, Journal journal) {
    for (MappedAttribute mapped : attributes) {
      if (mapped.mapping() instanceof AggregateObjectMapping embedded
          && !embedded.isNullAllowed()
          && mapped.site(entity) != null
          && mapped.raw(entity) == null) {
        BasicAccessor accessor = new BasicAccessor(mapped);
        accessor.set(entity, accessor.newEmbeddable(), journal);
      }
    }
  }

  /** The table of one of this entity's columns. */
  public DatabaseTable tableOf(DatabaseField field) {
    return ListGetters.tables(descriptor).stream()
        .filter(table -> field.hasTableName() && same(table, field.getTable()))
        .findFirst()
        .orElse(descriptor.getDefaultTable());
  }

  /** The position in the key of a column of any of the entity's tables, or -1. */
  public int keyIndex(DatabaseField field) {
    for (int i = 0; i < keyFields.size(); i++) {
      DatabaseField key = keyFields.get(i);
      if (same(key, field)
          || (descriptor.hasTablePerClassPolicy()
              && key.getName().equalsIgnoreCase(field.getName()))) {
        return i;
      }
    }
    for (Map<DatabaseField, DatabaseField> pairs :
        descriptor.getAdditionalTablePrimaryKeyFields().values()) {
      for (Map.Entry<DatabaseField, DatabaseField> pair : pairs.entrySet()) {
        if (same(pair.getValue(), field) && !same(pair.getKey(), field)) {
          return keyIndex(pair.getKey());
        }
      }
    }
    return -1;
  }

  /** The columns that hold the key in one of the entity's tables. */
  List<DatabaseField> keyFieldsIn(DatabaseTable table) {
    List<DatabaseField> fields = new ArrayList<>(keyFields);
    for (var additional : descriptor.getAdditionalTablePrimaryKeyFields().entrySet()) {
      for (Map.Entry<DatabaseField, DatabaseField> pair : additional.getValue().entrySet()) {
        if (same(additional.getKey(), table) && keyIndex(pair.getKey()) >= 0) {
          fields.set(keyIndex(pair.getKey()), pair.getValue());
        }
      }
    }
    return fields;
  }

  /** The basic attributes that map a column. */
  public List<MappedAttribute> basicsOf(DatabaseField field) {
    return attributes.stream()
        .filter(each -> each.mapping() instanceof AbstractDirectMapping)
        .filter(each -> isSameColumn(each.mapping().getField(), field))
        .toList();
  }

  private boolean isSameColumn(DatabaseField one, DatabaseField other) {
    return same(one, other) || (keyIndex(one) >= 0 && keyIndex(one) == keyIndex(other));
  }

  private ColumnSources column(DatabaseField field) {
    List<MappedAttribute> sources = new ArrayList<>(basicsOf(field));
    for (MappedAttribute mapped : attributes) {
      if (mapped.mapping() instanceof OneToOneMapping association
          && association.isForeignKeyRelationship()
          && referenced(association, field) != null) {
        sources.add(association.derivesId() ? 0 : sources.size(), mapped);
      }
    }
    return new ColumnSources(field, sources);
  }

  private @Nullable DatabaseField referenced(OneToOneMapping association, DatabaseField field) {
    for (Map.Entry<DatabaseField, DatabaseField> pair :
        association.getSourceToTargetKeyFields().entrySet()) {
      if (isSameColumn(pair.getKey(), field)) {
        return pair.getValue();
      }
    }
    return null;
  }

  /** The value that the entity has for one of its columns, or null if it is unset. */
  public @Nullable Object value(Object entity, DatabaseField field) {
    int index = keyIndex(field);
    return index >= 0
        ? keyValue(entity, index)
        : value(entity, column(field), index, /* depth= */ 0);
  }

  /** A column's value as text, or the object whose generated id it repeats; null if unknown. */
  public @Nullable Object valueOrOrigin(Object entity, DatabaseField field) {
    return valueOrOrigin(entity, field, /* depth= */ 0);
  }

  private @Nullable Object valueOrOrigin(Object entity, DatabaseField field, int depth) {
    Object value = value(entity, field);
    if (value != null) {
      return Row.looseText(value);
    }
    if (descriptor.usesSequenceNumbers()
        && isSameColumn(descriptor.getSequenceNumberField(), field)) {
      return new Row.Unsaved(entity);
    }
    for (MappedAttribute source :
        depth < Key.DERIVATION_DEPTH ? column(field).sources : List.<MappedAttribute>of()) {
      if (source.mapping() instanceof OneToOneMapping link && source.isLoaded(entity)) {
        Object target = new ToOneSlot(source).target(entity);
        if (target != null) {
          return others
              .apply(link.getReferenceDescriptor())
              .valueOrOrigin(target, requireNonNull(referenced(link, field)), depth + 1);
        }
      }
    }
    return null;
  }

  private @Nullable Object keyValue(Object entity, int index) {
    return value(entity, keyColumns.get(index), index, /* depth= */ 0);
  }

  private @Nullable Object value(Object entity, ColumnSources column, int keyIndex, int depth) {
    if (column.sources.isEmpty() && keyIndex >= 0) {
      // No attribute maps the column: it is a tenant id, or comes from a transformation.
      return descriptor
          .getObjectBuilder()
          .extractValueFromObjectForField(entity, column.field, session);
    }
    for (MappedAttribute source : column.sources) {
      if (source.mapping() instanceof AbstractDirectMapping basic) {
        if (keyIndex < 0) {
          FieldAccess.fetch(entity, source.top());
        }
        Object attribute = source.raw(entity);
        Object value = attribute == null ? null : basic.getFieldValue(attribute, session);
        if (value != null
            && (keyIndex < 0
                || !descriptor.getObjectBuilder().isPrimaryKeyComponentInvalid(value, keyIndex))) {
          return value;
        }
      } else if (!source.isLoaded(entity)) {
        Object site = source.site(entity);
        if (site != null
            && FieldAccess.isFetched(entity, source.top())
            && column.sources.size() == 1) {
          return source.mapping().valueFromObject(site, column.field, session);
        }
      } else if (depth < Key.DERIVATION_DEPTH) {
        Object target = new ToOneSlot(source).target(entity);
        ClassDescriptor targetDescriptor = target == null ? null : session.getDescriptor(target);
        if (target != null && targetDescriptor != null) {
          EntityMapping other = others.apply(targetDescriptor);
          DatabaseField field =
              requireNonNull(referenced((OneToOneMapping) source.mapping(), column.field));
          int index = other.keyIndex(field);
          ColumnSources theirs = index >= 0 ? other.keyColumns.get(index) : other.column(field);
          return other.value(target, theirs, index, depth + 1);
        }
      }
    }
    return null;
  }

  /**
   * The entity's key, or null if part of it is unset. Unlike EclipseLink's own lookup, this never
   * uses a cached key.
   *
   * @param uow tells the tenant, which an EntityManager may have set for itself
   */
  public @Nullable Object keyOf(Object entity, UnitOfWorkImpl uow) {
    return key(
        index -> {
          Object value = keyValue(entity, index);
          String tenant = tenantProperty(keyFields.get(index));
          return tenant != null && (value == null || keyColumns.get(index).sources.isEmpty())
              ? uow.getProperty(tenant)
              : value;
        });
  }

  /** Makes a key from the values of its columns; null if one of the values is null. */
  public @Nullable Object key(IntFunction<@Nullable Object> columnValues) {
    List<Class<?>> types = descriptor.getObjectBuilder().getPrimaryKeyClassifications();
    Object[] values = new Object[keyFields.size()];
    for (int i = 0; i < values.length; i++) {
      Object value = columnValues.apply(i);
      if (value == null) {
        return null;
      }
      Class<?> type = types.get(i);
      values[i] =
          type == null || type == value.getClass()
              ? value
              : session.getDatasourcePlatform().convertObject(value, type);
    }
    return descriptor.getCachePolicy().getCacheKeyType() == CacheKeyType.ID_VALUE
        ? values[0]
        : new CacheId(values);
  }

  /** The values of a key's columns. */
  public static List<Object> values(Object key) {
    return key instanceof CacheId composite
        ? Arrays.asList(composite.getPrimaryKey())
        : List.of(key);
  }
}
