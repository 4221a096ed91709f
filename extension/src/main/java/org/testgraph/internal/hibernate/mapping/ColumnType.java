package org.testgraph.internal.hibernate.mapping;

import java.math.BigDecimal;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Calendar;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.type.CustomType;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.IntegerJavaType;
import org.hibernate.type.descriptor.java.LongJavaType;
import org.hibernate.type.descriptor.java.StringJavaType;
import org.jspecify.annotations.Nullable;

/** Converts between an attribute's values and those that JDBC sends and returns for its column. */
public final class ColumnType {
  /**
   * The JDBC types that leave a Java type's values unchanged. The keys are exact classes, because
   * the application's own subclass may change a value.
   */
  private static final Map<Class<?>, Set<Integer>> DIRECT =
      Map.of(
          LongJavaType.class,
          Set.of(Types.BIGINT),
          IntegerJavaType.class,
          Set.of(Types.INTEGER),
          StringJavaType.class,
          Set.of(Types.VARCHAR, Types.CHAR));

  private static final Set<Integer> PADDED = Set.of(Types.CHAR, Types.NCHAR);

  private final JdbcMapping mapping;
  private final DryJdbc jdbc;
  private final boolean isDirect;

  /** Whether code of the application's writes or reads the column. */
  private final boolean isApplications;

  public ColumnType(JdbcMapping mapping, WrapperOptions options) {
    this.mapping = mapping;
    isApplications =
        mapping instanceof CustomType
            || !isHibernates(mapping.getJavaTypeDescriptor().getClass())
            || !isHibernates(mapping.getJdbcType().getClass());
    isDirect =
        keepsValues()
            && mapping.getClass().getSimpleName().matches("(Named)?BasicTypeImpl")
            && DIRECT
                .getOrDefault(mapping.getJavaTypeDescriptor().getClass(), Set.of())
                .contains(mapping.getJdbcType().getJdbcTypeCode());
    DryJdbc plain = new DryJdbc(mapping, options);
    jdbc = isApplications ? plain.withSession() : plain;
  }

  private static boolean isHibernates(Class<?> type) {
    return type.getName().startsWith("org.hibernate.");
  }

  /** Whether the application's type may put SQL around the column's values, as plain SQL cannot. */
  public static boolean hasOwnSql(JdbcMapping mapping) {
    return Stream.<Class<?>>iterate(
            mapping.getJdbcType().getClass(),
            type -> type != Object.class && !isHibernates(type),
            Class::getSuperclass)
        .flatMap(type -> Stream.of(type.getDeclaredMethods()))
        .anyMatch(method -> method.getName().matches("(wrap|append).*Expression"));
  }

  /** Whether the attribute's values and the column's are the same. */
  boolean isDirect() {
    return isDirect;
  }

  /** Whether a value is sure to come back from the column as it went in. */
  boolean keepsValues() {
    return !isApplications && mapping.getValueConverter() == null;
  }

  /** The column's value for an attribute's value; null if it is written as NULL. */
  public @Nullable Object toColumn(Object value) {
    return isDirect ? value : jdbc.sent(mapping.convertToRelationalValue(value))[1];
  }

  @SuppressWarnings("unchecked") // the binder is for the values of this mapping
  public void bind(PreparedStatement statement, int index, Object value, WrapperOptions session)
      throws SQLException {
    mapping
        .getJdbcValueBinder()
        .bind(statement, mapping.convertToRelationalValue(value), index, session);
  }

  public void convertNull() {
    mapping.convertToDomainValue(mapping.convertToRelationalValue(null));
  }

  Object idToColumn(Object id) {
    return isDirect ? id : convertedToColumn(mapping.convertToRelationalValue(id));
  }

  /** The column's value for a part of an id that has already passed the attribute's converter. */
  Object convertedToColumn(Object converted) {
    if (isDirect) {
      return converted;
    }
    @Nullable Object[] sent = jdbc.sent(converted);
    Object column = sent[1];
    if (column == null) {
      throw jdbc.refusal("its type writes an id as NULL");
    }
    if (Stream.of(sent).anyMatch(Calendar.class::isInstance)) {
      throw jdbc.refusal(
          "it is an id that Hibernate sends with a time zone, which plain SQL would lose");
    }
    return column;
  }

  public Object toAttribute(Object column) {
    return mapping.convertToDomainValue(read(column));
  }

  /**
   * The attribute's value as a load would give it, which also parses JSON and heeds the unit's time
   * zone.
   */
  public Object asLoaded(Object column) {
    return mapping.convertToDomainValue(jdbc.withSession().read(column));
  }

  /** The canonical form of a column's value, whichever class the driver has returned it as. */
  Object normal(Object column) {
    Object normal = convertedToColumn(read(column));
    if (isApplications && !nameOneRow(normal, column)) {
      // A statement with that value would find another row.
      throw jdbc.refusal(
          "its type reads '%s', and writes that back as '%s'".formatted(column, normal));
    }
    return normal;
  }

  /**
   * Whether two values name the same row. They are compared as column values and then as attribute
   * values, because a UUID may be spelled in either case.
   */
  private boolean nameOneRow(Object normal, Object column) {
    Class<?> attribute = mapping.getJdbcJavaType().getJavaTypeClass();
    return areSame(normal, jdbc.as(normal.getClass(), column))
        || areSame(jdbc.as(attribute, normal), jdbc.as(attribute, column));
  }

  private boolean areSame(@Nullable Object one, @Nullable Object other) {
    boolean pads = PADDED.contains(mapping.getJdbcType().getJdbcTypeCode());
    if (pads && one instanceof String text && other instanceof String padded) {
      return text.replaceFirst(" +$", "").equals(padded.replaceFirst(" +$", ""));
    }
    if (one instanceof BigDecimal number && other instanceof BigDecimal scaled) {
      return number.compareTo(scaled) == 0;
    }
    return one != null && Objects.deepEquals(one, other);
  }

  private Object read(Object column) {
    return isApplications
        ? jdbc.read(column)
        : mapping.getJdbcJavaType().wrap(column, jdbc.options());
  }
}
