package org.testgraph.internal.hibernate.mapping;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Proxy;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Calendar;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.IntegerJavaType;
import org.hibernate.type.descriptor.java.LongJavaType;
import org.hibernate.type.descriptor.java.StringJavaType;
import org.testgraph.GraphException;

/**
 * Converts between an attribute's values and those that JDBC sends and returns for its column.
 *
 * @param isDirect whether the two are the same
 */
public record ColumnType(JdbcMapping mapping, WrapperOptions options, boolean isDirect) {
  /** By their very classes, because the application's own subclass may change a value. */
  private static final Map<Class<?>, Set<Integer>> DIRECT =
      Map.of(
          LongJavaType.class,
          Set.of(Types.BIGINT),
          IntegerJavaType.class,
          Set.of(Types.INTEGER),
          StringJavaType.class,
          Set.of(Types.VARCHAR, Types.CHAR));

  public static ColumnType of(JdbcMapping mapping, WrapperOptions options) {
    boolean direct =
        mapping.getValueConverter() == null
            && mapping.getClass().getSimpleName().matches("(Named)?BasicTypeImpl")
            && DIRECT
                .getOrDefault(mapping.getJavaTypeDescriptor().getClass(), Set.of())
                .contains(mapping.getJdbcType().getJdbcTypeCode())
            && isHibernates(mapping.getJdbcType());
    return new ColumnType(mapping, options, direct);
  }

  private static boolean isHibernates(Object type) {
    return type.getClass().getName().startsWith("org.hibernate.");
  }

  /**
   * Whether code of the application's converts the values, which need not come back as they were.
   */
  boolean isApplications() {
    return !isHibernates(mapping.getJavaTypeDescriptor()) || !isHibernates(mapping.getJdbcType());
  }

  public Object toColumn(Object value) {
    return isDirect ? value : requireNonNull(sent(mapping.convertToRelationalValue(value))[1]);
  }

  /** The same for a value that the attribute's converter has seen already. */
  Object convertedToColumn(Object converted) {
    return isDirect ? converted : requireNonNull(sent(converted)[1]);
  }

  public Object toAttribute(Object column) {
    return mapping.convertToDomainValue(mapping.getJdbcJavaType().wrap(column, options));
  }

  /** The one form of a value that a driver has returned in any. */
  Object normal(Object column) {
    return convertedToColumn(mapping.getJdbcJavaType().wrap(column, options));
  }

  /** Whether Hibernate sends the value with a time zone, which plain SQL would lose. */
  boolean needsCalendar(Object column) {
    return !isDirect
        && Stream.of(sent(mapping.getJdbcJavaType().wrap(column, options)))
            .anyMatch(Calendar.class::isInstance);
  }

  /** The arguments with which Hibernate's own binder would set a parameter. */
  @SuppressWarnings("unchecked") // the binder is for the values of this mapping
  private Object[] sent(Object converted) {
    Object[][] call = {{1, converted}};
    Object recorder =
        Proxy.newProxyInstance(
            ColumnType.class.getClassLoader(),
            new Class<?>[] {PreparedStatement.class},
            (self, method, arguments) -> {
              if (!method.getName().startsWith("set")) {
                throw new SQLException("it needs a connection");
              }
              call[0] = arguments;
              return null;
            });
    try {
      mapping.getJdbcValueBinder().bind((PreparedStatement) recorder, converted, 1, options);
    } catch (SQLException failure) {
      throw new GraphException(
          "TestGraph cannot put a %s into its own SQL. Use the EntityManager for entities with such keys."
              .formatted(converted.getClass().getName()));
    }
    return call[0];
  }
}
