package org.testgraph.internal.hibernate.mapping;

import jakarta.persistence.Basic;
import jakarta.persistence.GeneratedValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.hibernate.annotations.Generated;
import org.hibernate.mapping.BasicValue;
import org.hibernate.mapping.Collection;
import org.hibernate.mapping.Component;
import org.hibernate.mapping.Value;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.type.SqlTypes;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.BasicAccessor;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.SqlType;

/**
 * Reads the attributes of one entity that are no associations.
 *
 * @param filled the names of the basic attributes that an association fills
 */
record AttributeReader(EntityMapping entity, Set<String> filled) {

  List<Attribute> read() {
    return read(entity.properties(), /* inElement= */ false);
  }

  private List<Attribute> read(List<MappedProperty> properties, boolean inElement) {
    List<Attribute> result = new ArrayList<>();
    for (MappedProperty each : properties) {
      if (each.isEmbeddable()) {
        result.add(embedded(each, properties));
      } else if (isBasicOrComponent(each.value())) {
        result.add(basic(each, inElement));
      } else if (each.value() instanceof Collection many
          && !many.isArray()
          && isBasicOrComponent(many.getElement())) {
        result.add(elements(each, many));
      }
    }
    return result;
  }

  private static boolean isBasicOrComponent(Value value) {
    return value instanceof BasicValue || value instanceof Component;
  }

  private static boolean hasOneColumn(Value value) {
    return value instanceof BasicValue && !value.hasFormula();
  }

  private Attribute embedded(MappedProperty property, List<MappedProperty> all) {
    boolean required =
        entity.isInId(property)
            || all.stream()
                .filter(part -> part.name().startsWith(property.name() + "."))
                .anyMatch(part -> part.value() instanceof BasicValue && isNotNull(part));
    Class<?> type = ((Component) property.value()).getComponentClass();
    return attribute(property, Role.EMBEDDED, type, Limits.none(required), /* column= */ null);
  }

  /** Reads a basic attribute, or an embeddable that is taken as one value. */
  private Attribute basic(MappedProperty property, boolean inElement) {
    Value value = property.value();
    boolean required =
        isDeclaredRequired(property)
            || property.annotations().hasNotNullColumn()
            || isNotNull(property);
    Class<?> type =
        property.access().isGeneric()
            ? value.getType().getReturnedClass()
            : property.access().type();
    Column column = null;
    Limits limits = Limits.none(required);
    if (hasOneColumn(value)) {
      Key key =
          inElement
              ? entity.names.key(value.getTable(), Names.columns(value))
              : entity.columnsOf(value);
      column = key.columns().get(0);
      limits = limits(value, type, required, entity.isInId(property)).typed(sqlType(value));
    }
    if (inElement) {
      return attribute(
          property, property.isInserted() ? Role.BASIC : Role.DERIVED, type, limits, column);
    }
    limits = omitsNull(property, required) ? limits.omittingNull() : limits;
    return attribute(property, role(property, column), type, limits, column);
  }

  private Attribute elements(MappedProperty property, Collection many) {
    Value element = many.getElement();
    Class<?> type = element.getType().getReturnedClass();
    Column column = null;
    Limits limits = Limits.none(/* required= */ false);
    if (hasOneColumn(element)) {
      column = entity.names.key(many.getCollectionTable(), element.getColumns()).columns().get(0);
      limits = limits(element, type, /* required= */ false, /* inId= */ false);
    }
    List<Attribute> parts = read(MappedProperty.within(element), /* inElement= */ true);
    return attribute(property, Role.ELEMENTS, type, limits, column).with(limits, parts);
  }

  private Attribute attribute(
      MappedProperty of, Role role, Class<?> type, Limits limits, @Nullable Column column) {
    boolean updatable =
        column != null
            && role != Role.ELEMENTS
            && of.isUpdated()
            && !entity.isInId(of)
            && entity.persister().isMutable();
    Attribute.Accessor accessor = new BasicAccessor(of);
    return new Attribute(
        of.name(), role, type, limits, column, updatable, of.annotations(), accessor, List.of());
  }

  /**
   * Hibernate's own check for null comes before the insert, unless Bean Validation replaces that
   * check.
   */
  private boolean omitsNull(MappedProperty property, boolean required) {
    return entity.boot.useDynamicInsert()
        && !entity.isInId(property)
        && !(required
            && entity.persister().getFactory().getSessionFactoryOptions().isCheckNullability());
  }

  static boolean isDeclaredRequired(MappedProperty property) {
    Basic basic = property.annotation(Basic.class);
    return basic != null && !basic.optional();
  }

  /** Hibernate makes a primitive's column NOT NULL, but a primitive always has a value. */
  private static boolean isNotNull(MappedProperty property) {
    Value value = property.value();
    return !property.access().type().isPrimitive()
        && IntStream.range(0, Names.columns(value).size())
            .anyMatch(index -> !Names.isNullable(value, index));
  }

  private Role role(MappedProperty property, @Nullable Column column) {
    boolean derived = filled.contains(property.name());
    if (entity.isInId(property)) {
      boolean generated =
          entity.generatesId()
              && (entity.hasBasicId() || property.annotation(GeneratedValue.class) != null);
      return generated || derived ? Role.PROVIDED_ID : Role.ASSIGNED_ID;
    }
    if (entity.isVersion(property)) {
      return Role.VERSION;
    }
    Generated byDatabase = property.annotation(Generated.class);
    boolean generated =
        property.property().getValueGeneratorCreator() != null
            && (byDatabase == null || !byDatabase.writable());
    return derived
            || generated
            || !property.isInserted()
            || property.value().hasFormula()
            || (column != null && entity.keyIndex(column) >= 0)
        ? Role.DERIVED
        : Role.BASIC;
  }

  private Limits limits(Value value, Class<?> type, boolean required, boolean inId) {
    org.hibernate.mapping.Column column = value.getColumns().get(0);

    boolean sized = type == String.class || type.isArray();
    boolean decimal = type == BigDecimal.class || type == BigInteger.class;
    Limits limits = Limits.of(required, uniqueness(value, inId));
    if (sized) {
      limits = limits.withSize(number(column.getLength()), 0, 0);
    } else if (decimal) {
      limits = limits.withSize(0, number(column.getPrecision()), number(column.getScale()));
    }
    return sized || decimal ? limits.withSizeIn(definition(column)) : limits;
  }

  private static String definition(org.hibernate.mapping.Column column) {
    return Objects.toString(column.getSqlType(), "");
  }

  /** Hibernate stores JSON and XML as text where the database has no such types. */
  private static SqlType sqlType(Value value) {
    int code =
        value.getType() instanceof JdbcMapping basic
            ? basic.getJdbcType().getDefaultSqlTypeCode()
            : SqlTypes.OTHER;
    return switch (code) {
      case SqlTypes.JSON -> SqlType.named("json");
      case SqlTypes.SQLXML -> SqlType.named("xml");
      default -> SqlType.definedAs(value.getColumns().get(0).getSqlType());
    };
  }

  private static int number(@Nullable Number value) {
    return value == null ? 0 : (int) Math.min(Integer.MAX_VALUE, value.longValue());
  }

  private Uniqueness uniqueness(Value value, boolean inId) {
    org.hibernate.mapping.Column column = value.getColumns().get(0);
    List<Integer> sizes = new ArrayList<>(inId ? List.of(entity.id().columns().size()) : List.of());
    value.getTable().getUniqueKeys().values().stream()
        .filter(key -> key.getColumns().contains(column))
        .forEach(key -> sizes.add(key.getColumns().size()));
    return Uniqueness.of(column.isUnique(), definition(column), sizes);
  }
}
