package org.testgraph.internal.sql.catalog;

import java.math.BigDecimal;
import java.sql.Types;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;

/**
 * A column as the database has it.
 *
 * @param type one of {@link Types}
 * @param cast the type to cast text to, where the database would not compare the two; else empty
 * @param size its length, or its digits
 * @param nullable true or false only if the database knows
 * @param initial the SQL of its default
 */
public record StoredColumn(
    Column column,
    int type,
    String cast,
    int size,
    int scale,
    @Nullable Boolean nullable,
    String typeName,
    @Nullable String initial) {
  public boolean hasDefault() {
    return initial != null;
  }

  public boolean refusesNull() {
    return Boolean.FALSE.equals(nullable);
  }

  public boolean takesNull() {
    return Boolean.TRUE.equals(nullable);
  }

  public boolean isText() {
    return switch (type) {
      case Types.CHAR, Types.VARCHAR, Types.LONGVARCHAR -> true;
      case Types.NCHAR, Types.NVARCHAR, Types.LONGNVARCHAR -> true;
      default -> false;
    };
  }

  public boolean isDecimal() {
    return type == Types.DECIMAL || type == Types.NUMERIC;
  }

  public boolean isNumber() {
    return isDecimal() || most() > 0;
  }

  /** A key's value as this column would hold it; null if it cannot. */
  public @Nullable Object convert(Object value) {
    if (isText() && (value instanceof Number || value instanceof UUID)) {
      return Row.looseText(value);
    }
    if (isNumber() && value instanceof String text) {
      return text.strip().matches("[+-]?\\d+(\\.\\d+)?") ? new BigDecimal(text.strip()) : null;
    }
    return value;
  }

  /** The greatest value of a column of whole numbers, or else 0. Drivers disagree on its size. */
  public long most() {
    return switch (type) {
      case Types.TINYINT -> Byte.MAX_VALUE;
      case Types.SMALLINT -> Short.MAX_VALUE;
      case Types.INTEGER -> Integer.MAX_VALUE;
      case Types.BIGINT -> Long.MAX_VALUE;
      default -> 0;
    };
  }
}
