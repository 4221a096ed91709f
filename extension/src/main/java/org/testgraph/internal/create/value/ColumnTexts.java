package org.testgraph.internal.create.value;

import static java.util.Objects.requireNonNull;

import java.time.LocalDate;
import java.util.List;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.table.SqlType;

/** Makes the texts that a column of a special type can parse. */
final class ColumnTexts {
  private static final long MANY = 1_000_000;

  private ColumnTexts() {}

  /** Null if the column takes any text. */
  static @Nullable Domain domain(Limits limits) {
    SqlType type = limits.type();
    if (!type.labels().isEmpty()) {
      return Domain.choice(type.labels());
    }
    if (type.isJson() && limits.unique() == Uniqueness.NONE) {
      return Domain.choice(List.of("{}"));
    }
    LongFunction<Object> text = textOf(type.name());
    return text == null
        ? null
        : new Domain(type.name().matches("(date|ts|time).*") ? Times.DAYS : MANY, text);
  }

  /** No two ranges overlap, so they pass an exclusion constraint. */
  private static @Nullable LongFunction<Object> textOf(String type) {
    return switch (type) {
      case "json", "jsonb" -> index -> "{\"n\":" + (index + 1) + "}";
      case "xml" -> index -> "<n>" + (index + 1) + "</n>";
      case "uuid" -> index -> OtherTypes.uuid(index).toString();
      case "inet", "inet4" -> Formats::address;
      case "inet6" -> index -> "::ffff:" + Formats.address(index);
      case "cidr" -> index -> Formats.address(index) + "/32";
      case "macaddr", "macaddr8" ->
          index -> "02:00:00:%02x:%02x:%02x".formatted(index >> 16, index >> 8 & 255, index & 255);
      case "int4range", "int8range", "numrange" ->
          index -> "[" + (index + 1) + "," + (index + 2) + ")";
      case "daterange" -> index -> "[%s,%s)".formatted(day(index), day(index - 1));
      case "tsrange" ->
          index -> "[\"%s 00:00:00\",\"%s 00:00:00\")".formatted(day(index), day(index - 1));
      case "tstzrange" ->
          index -> "[\"%s 00:00:00+00\",\"%s 00:00:00+00\")".formatted(day(index), day(index - 1));
      case "int4multirange",
          "int8multirange",
          "nummultirange",
          "datemultirange",
          "tsmultirange",
          "tstzmultirange" ->
          index -> "{" + requireNonNull(textOf(type.replace("multi", ""))).apply(index) + "}";
      case "interval" -> index -> (index + 1) + " seconds";
      case "date" -> index -> day(index).toString();
      case "timestamp", "timestamptz", "datetime", SqlType.SHORT_TIMESTAMP ->
          index -> day(index) + " 00:00:00";
      case "int4", "int8", "int", "integer", "bigint" -> index -> Long.toString(index + 1);
      case "hstore" -> index -> "n=>" + (index + 1);
      case "ltree" -> index -> "n" + (index + 1);
      case "point" -> index -> "(" + (index + 1) + ",1)";
      default -> null;
    };
  }

  private static LocalDate day(long index) {
    return LocalDate.of(2000, 1, 1).minusDays(index);
  }
}
