package org.testgraph.hibernate;

import java.io.Serializable;
import java.sql.CallableStatement;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.hibernate.dialect.Dialect;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.sql.ast.spi.SqlAppender;
import org.hibernate.type.descriptor.ValueBinder;
import org.hibernate.type.descriptor.ValueExtractor;
import org.hibernate.type.descriptor.WrapperOptions;
import org.hibernate.type.descriptor.java.JavaType;
import org.hibernate.type.descriptor.java.StringJavaType;
import org.hibernate.type.descriptor.jdbc.BasicBinder;
import org.hibernate.type.descriptor.jdbc.BasicExtractor;
import org.hibernate.type.descriptor.jdbc.BigIntJdbcType;
import org.hibernate.type.descriptor.jdbc.JdbcType;
import org.hibernate.type.descriptor.jdbc.VarcharJdbcType;
import org.hibernate.usertype.EnhancedUserType;

/** Hibernate types as an application writes them. */
@SuppressWarnings("serial")
public final class OwnTypes {
  private OwnTypes() {}

  public static class UpperCase extends StringJavaType {
    @Override
    public <X> X unwrap(String value, Class<X> type, WrapperOptions options) {
      return super.unwrap(value == null ? null : value.toUpperCase(Locale.ROOT), type, options);
    }
  }

  /** Writes one more, and reads the column as it is. */
  public static class OneWay extends BigIntJdbcType {
    @Override
    public <X> ValueBinder<X> getBinder(JavaType<X> javaType) {
      return new BasicBinder<>(javaType, this) {
        @Override
        protected void doBind(PreparedStatement to, X value, int index, WrapperOptions options)
            throws SQLException {
          to.setLong(index, (Long) value + 1);
        }

        @Override
        protected void doBind(CallableStatement to, X value, String name, WrapperOptions options) {
          throw new UnsupportedOperationException();
        }
      };
    }
  }

  /** Writes one more, and reads one less. */
  public static class Shifted extends OneWay {
    @Override
    public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
      return extractor(javaType, this, column -> Long.parseLong(column) - 1);
    }
  }

  /** Reads two values of the column as one. */
  public static class Trimming extends VarcharJdbcType {
    @Override
    public <X> ValueExtractor<X> getExtractor(JavaType<X> javaType) {
      return extractor(javaType, this, String::trim);
    }
  }

  public static class PlainText extends VarcharJdbcType {}

  private static <X> ValueExtractor<X> extractor(
      JavaType<X> javaType, JdbcType type, Function<String, Object> change) {
    return new BasicExtractor<>(javaType, type) {
      @Override
      protected X doExtract(ResultSet from, int index, WrapperOptions options) throws SQLException {
        String column = from.getString(index);
        return column == null ? null : javaType.wrap(change.apply(column), options);
      }

      @Override
      protected X doExtract(CallableStatement from, int index, WrapperOptions options) {
        throw new UnsupportedOperationException();
      }

      @Override
      protected X doExtract(CallableStatement from, String name, WrapperOptions options) {
        throw new UnsupportedOperationException();
      }
    };
  }

  public static class ShiftedInSql extends BigIntJdbcType {
    @Override
    public void appendWriteExpression(String value, SqlAppender sql, Dialect dialect) {
      sql.append("(" + value + " + 1)");
    }
  }

  /** Writes one more as text, and reads one less. */
  public static class ShiftedText implements EnhancedUserType<Long> {
    @Override
    public Long nullSafeGet(
        ResultSet from, int index, SharedSessionContractImplementor session, Object owner)
        throws SQLException {
      String text = from.getString(index);
      return text == null ? null : Long.parseLong(text) - 1;
    }

    @Override
    public void nullSafeSet(
        PreparedStatement to, Long value, int index, SharedSessionContractImplementor session)
        throws SQLException {
      to.setString(index, value == null ? null : Long.toString(value + 1));
    }

    @Override
    public String toSqlLiteral(Long value) {
      return "'" + (value + 1) + "'";
    }

    @Override
    public String toString(Long value) {
      return value.toString();
    }

    @Override
    public Long fromStringValue(CharSequence text) {
      return Long.valueOf(text.toString());
    }

    @Override
    public int getSqlType() {
      return Types.VARCHAR;
    }

    @Override
    public Class<Long> returnedClass() {
      return Long.class;
    }

    @Override
    public boolean equals(Long one, Long other) {
      return Objects.equals(one, other);
    }

    @Override
    public int hashCode(Long value) {
      return value.hashCode();
    }

    @Override
    public Long deepCopy(Long value) {
      return value;
    }

    @Override
    public boolean isMutable() {
      return false;
    }

    @Override
    public Serializable disassemble(Long value) {
      return value;
    }

    @Override
    public Long assemble(Serializable cached, Object owner) {
      return (Long) cached;
    }
  }

  public static class BySession extends ShiftedText {
    @Override
    public void nullSafeSet(
        PreparedStatement to, Long value, int index, SharedSessionContractImplementor session)
        throws SQLException {
      super.nullSafeSet(to, session.isOpen() ? value : null, index, session);
    }
  }

  /** It counts on the driver to return another class than it was given. */
  public static class Casting extends ShiftedText {
    @Override
    public int getSqlType() {
      return Types.BIGINT;
    }

    @Override
    public Long nullSafeGet(
        ResultSet from, int index, SharedSessionContractImplementor session, Object owner)
        throws SQLException {
      return (Long) from.getObject(index) - 1;
    }
  }
}
