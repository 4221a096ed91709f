package org.testgraph.internal.hibernate.mapping;

import jakarta.persistence.Basic;
import jakarta.persistence.GeneratedValue;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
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
    return read(entity.properties(), true);
  }

  private List<Attribute> read(List<MappedProperty> properties, boolean own) {
    List<Attribute> result = new ArrayList<>();
    for (MappedProperty each : properties) {
      Value value = each.value();
      if (each.isEmbeddable()) {
        boolean required =
            entity.isInId(each)
                || properties.stream()
                    .anyMatch(
                        in ->
                            in.name().startsWith(each.name() + ".")
                                && in.value() instanceof BasicValue
                                && isNotNull(in));
        result.add(
            attribute(
                each,
                Role.EMBEDDED,
                ((Component) value).getComponentClass(),
                Limits.none(required),
                null,
                List.of()));
      } else if (value instanceof BasicValue || value instanceof Component) {
        boolean single = value instanceof BasicValue && !value.hasFormula();
        Key key =
            own
                ? entity.columnsOf(value)
                : entity.names.key(value.getTable(), Names.columns(value));
        boolean required =
            isDeclaredRequired(each) || each.annotations().hasNotNullColumn() || isNotNull(each);
        Class<?> type =
            each.access().isGeneric() ? value.getType().getReturnedClass() : each.access().type();
        Column column = single ? key.columns().get(0) : null;
        Limits limits =
            single
                ? limits(value, type, required, entity.isInId(each)).typed(sqlType(value))
                : Limits.none(required);
        result.add(
            attribute(
                each,
                own ? role(each, column) : each.isInserted() ? Role.BASIC : Role.DERIVED,
                type,
                own && omitsNull(each, required) ? limits.omittingNull() : limits,
                column,
                List.of()));
      } else if (value instanceof Collection many
          && !many.isArray()
          && (many.getElement() instanceof BasicValue || many.getElement() instanceof Component)) {
        Value element = many.getElement();
        Class<?> type = element.getType().getReturnedClass();
        boolean single = element instanceof BasicValue && !element.hasFormula();
        result.add(
            attribute(
                each,
                Role.ELEMENTS,
                type,
                single ? limits(element, type, false, false) : Limits.none(false),
                single
                    ? entity
                        .names
                        .key(many.getCollectionTable(), element.getColumns())
                        .columns()
                        .get(0)
                    : null,
                read(MappedProperty.within(element), false)));
      }
    }
    return result;
  }

  private Attribute attribute(
      MappedProperty of,
      Role role,
      Class<?> type,
      Limits limits,
      @Nullable Column column,
      List<Attribute> parts) {
    boolean updatable =
        column != null
            && role != Role.ELEMENTS
            && of.isUpdated()
            && !entity.isInId(of)
            && entity.persister().isMutable();
    return new Attribute(
        of.name(),
        role,
        type,
        limits,
        column,
        updatable,
        of.annotations(),
        new BasicAccessor(of),
        parts);
  }

  /**
   * Hibernate's own check for null comes before the insert, unless Bean Validation has its place.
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
    Uniqueness unique = uniqueness(value, inId);
    boolean sized = type == String.class || type.isArray();
    boolean decimal = type == BigDecimal.class || type == BigInteger.class;
    Matcher size = Limits.SIZE.matcher(Objects.toString(column.getSqlType(), ""));
    if ((sized || decimal) && size.find()) {
      int first = (int) Math.min(Integer.MAX_VALUE, Long.parseLong(size.group(1)));
      return new Limits(
          required,
          first,
          first,
          size.group(2) == null ? 0 : Integer.parseInt(size.group(2)),
          0,
          unique);
    }
    return new Limits(
        required,
        sized ? number(column.getLength()) : 0,
        decimal ? number(column.getPrecision()) : 0,
        decimal ? number(column.getScale()) : 0,
        0,
        unique);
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
    if (column.isUnique()
        || sizes.contains(1)
        || Objects.toString(column.getSqlType(), "").toUpperCase(Locale.ROOT).contains("UNIQUE")) {
      return Uniqueness.ALONE;
    }
    return sizes.isEmpty() ? Uniqueness.NONE : Uniqueness.WITH_OTHERS;
  }
}
