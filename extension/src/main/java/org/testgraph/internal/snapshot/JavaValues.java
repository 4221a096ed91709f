package org.testgraph.internal.snapshot;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.UUID;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/**
 * Turns a value that a snapshot holds as the database's text into the Java value for its column.
 */
final class JavaValues {
  private static final Pattern ELEMENT = Pattern.compile("\"((?:[^\"\\\\]|\\\\.)*+)\"|([^{},]+)");

  private JavaValues() {}

  /**
   * The Java value for a copied value. A text that Java has no value for, such as a zero date,
   * stays as it is.
   */
  static @Nullable Object of(Field field, @Nullable Object held) {
    if (held instanceof MySqlConnection.Moment moment) {
      return of(field, moment.local());
    }
    if (held instanceof BigDecimal number
        && field.type().matches(".*int|bit")
        && number.toBigInteger().bitLength() < Long.SIZE) {
      return number.longValue();
    }
    try {
      return held instanceof String text ? parse(field.type(), text) : held;
    } catch (DateTimeException | IllegalArgumentException beyondJava) {
      return held;
    }
  }

  private static Object parse(String type, String text) {
    return switch (type) {
      case "int2", "int4" -> Integer.valueOf(text);
      case "int8", "oid" -> Long.valueOf(text);
      case "numeric", "decfloat" -> new BigDecimal(text);
      case "float4" -> Float.valueOf(text);
      case "float8" -> Double.valueOf(text);
      case "bool" -> text.startsWith("t");
      case "uuid" -> UUID.fromString(text);
      case "bytea" -> HexFormat.of().parseHex(text, 2, text.length());
      case "date" -> LocalDate.parse(text);
      case "time" -> LocalTime.parse(text);
      case "timestamp", "datetime" -> LocalDateTime.parse(text.replace(' ', 'T'));
      case "timestamptz" -> OffsetDateTime.parse(text.replace(' ', 'T'));
      // PostgreSQL names an array's type after the type of its elements.
      default -> type.startsWith("_") ? elements(type.substring(1), text) : text;
    };
  }

  private static @Nullable Object[] elements(String type, String array) {
    return ELEMENT
        .matcher(array)
        .results()
        .map(
            each ->
                each.group(1) != null
                    ? parse(type, each.group(1).replaceAll("\\\\(.)", "$1"))
                    : each.group(2).equals("NULL") ? null : parse(type, each.group(2)))
        .toArray();
  }

  /** Orders rows by these columns: numbers by their size, all else by its text, and null first. */
  static Comparator<Cells> order(TableCopy table, List<Integer> columns) {
    return Comparator.comparing(row -> in(table, row, columns), JavaValues::compareAll);
  }

  static List<@Nullable Object> in(TableCopy table, Cells row, List<Integer> columns) {
    List<@Nullable Object> values = new ArrayList<>();
    columns.forEach(column -> values.add(of(table.field(column), row.get(column))));
    return values;
  }

  static int compareAll(List<@Nullable Object> one, List<@Nullable Object> other) {
    return Arrays.compare(
        one.toArray(), other.toArray(), Comparator.nullsFirst(JavaValues::compare));
  }

  private static int compare(Object one, Object other) {
    if (one instanceof Number first && other instanceof Number second) {
      int roughly = Double.compare(first.doubleValue(), second.doubleValue());
      return roughly != 0 ? roughly : Long.compare(first.longValue(), second.longValue());
    }
    return text(one).compareTo(text(other));
  }

  static String text(@Nullable Object value) {
    if (value instanceof byte[] bytes) {
      return "0x" + HexFormat.of().formatHex(bytes);
    }
    return value instanceof Object[] elements
        ? Arrays.deepToString(elements)
        : String.valueOf(value);
  }
}
