package org.testgraph.internal.hibernate.mapping;

import java.lang.invoke.MethodType;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Timestamp;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Calendar;
import java.util.function.Function;
import org.hibernate.HibernateException;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.metamodel.mapping.JdbcMapping;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;

/** Has a Hibernate type write or read one value, with no connection and no session behind it. */
record DryJdbc(JdbcMapping mapping, WrapperOptions options) {
  /**
   * Adds a dummy session, because Hibernate hands a session to an application's type even if the
   * type does not use it.
   */
  DryJdbc withSession() {
    return new DryJdbc(
        mapping,
        proxy(
            SharedSessionContractImplementor.class,
            (self, method, arguments) -> {
              try {
                return switch (method.getName()) {
                  case "getSession" -> self;
                  case "getFactory" -> options.getSessionFactory();
                  case "getJdbcServices" -> options.getSessionFactory().getJdbcServices();
                  case "getTypeConfiguration" -> options.getSessionFactory().getTypeConfiguration();
                  default ->
                      WrapperOptions.class
                          .getMethod(method.getName(), method.getParameterTypes())
                          .invoke(options, arguments);
                };
              } catch (NoSuchMethodException | InvocationTargetException onlyInASession) {
                throw refusal("its type needs a session");
              }
            }));
  }

  /** The arguments with which the type sets a parameter: its index, its value, and any more. */
  @SuppressWarnings("unchecked") // the binder is for the values of this mapping
  @Nullable Object[] sent(@Nullable Object converted) {
    @Nullable Object[][] call = {{1, converted}};
    PreparedStatement recorder =
        proxy(
            PreparedStatement.class,
            (self, method, arguments) -> {
              if (!method.getName().startsWith("set")) {
                throw new SQLException("its type needs a connection");
              }
              call[0] = method.getName().equals("setNull") ? new Object[] {1, null} : arguments;
              return null;
            });
    try {
      mapping.getJdbcValueBinder().bind(recorder, converted, 1, options);
    } catch (SQLException failure) {
      throw refusal(failure.getMessage());
    }
    return call[0];
  }

  /** What the type makes of a column that holds this value. */
  Object read(Object column) {
    ResultSet row =
        proxy(
            ResultSet.class,
            (self, method, arguments) -> {
              if (method.getName().equals("wasNull")) {
                return false;
              }
              Object last = arguments == null ? null : arguments[arguments.length - 1];
              if (last instanceof Calendar calendar && method.getName().equals("getTimestamp")) {
                return as(
                    Timestamp.class,
                    column instanceof LocalDateTime time
                        ? time.atZone(calendar.getTimeZone().toZoneId()).toOffsetDateTime()
                        : column);
              }
              Object value =
                  last instanceof Class<?> asked
                      ? as(asked, column)
                      : last instanceof Integer ? as(method.getReturnType(), column) : null;
              if (value == null) {
                throw new SQLException("its type needs ResultSet." + method.getName());
              }
              return value;
            });
    try {
      Object value = mapping.getJdbcValueExtractor().extract(row, 1, options);
      if (value == null) {
        throw refusal("its type reads %s as null".formatted(column));
      }
      return value;
    } catch (SQLException failure) {
      throw refusal(failure.getMessage());
    } catch (ClassCastException failure) {
      throw refusal(
          "its type cannot read the %s that it writes".formatted(column.getClass().getName()));
    }
  }

  /** The value as a driver would give it when asked for that class, or null if there is no way. */
  @Nullable Object as(Class<?> asked, Object column) {
    Class<?> boxed = MethodType.methodType(asked).wrap().returnType();
    if (boxed.isInstance(column)) {
      return column;
    }
    if (boxed == String.class && !(column instanceof byte[])) {
      return column.toString();
    }
    if (column instanceof LocalDateTime time
        && (boxed == OffsetDateTime.class || boxed == Instant.class)) {
      // Hibernate asks PostgreSQL for the first class, and H2 for the second. Their drivers assume
      // these zones.
      return boxed == Instant.class
          ? time.atZone(ZoneId.systemDefault()).toInstant()
          : time.atOffset(ZoneOffset.UTC);
    }
    if (boxed == java.sql.Array.class && column instanceof Object[] elements) {
      return proxy(
          java.sql.Array.class,
          (self, method, arguments) -> method.getName().equals("getArray") ? elements : null);
    }
    Object wrapped = convert(boxed, known -> known.wrap(column, options));
    return wrapped != null
        ? wrapped
        : convert(column.getClass(), known -> known.unwrap(column, boxed, options));
  }

  private @Nullable Object convert(Class<?> type, Function<JavaType<Object>, Object> conversion) {
    JavaType<Object> known =
        options
            .getSessionFactory()
            .getTypeConfiguration()
            .getJavaTypeRegistry()
            .findDescriptor(type);
    try {
      return known == null ? null : conversion.apply(known);
    } catch (HibernateException | IllegalArgumentException | UnsupportedOperationException none) {
      return null;
    }
  }

  GraphException refusal(@Nullable String reason) {
    return new GraphException(
        "TestGraph cannot put a %s into its own SQL: %s. Use the EntityManager for entities with such keys."
            .formatted(mapping.getJavaTypeDescriptor().getJavaTypeClass().getName(), reason));
  }

  private static <T> T proxy(Class<T> type, InvocationHandler handler) {
    return type.cast(
        Proxy.newProxyInstance(DryJdbc.class.getClassLoader(), new Class<?>[] {type}, handler));
  }
}
