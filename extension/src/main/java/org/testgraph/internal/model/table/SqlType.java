package org.testgraph.internal.model.table;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a column holds, in more detail than JDBC's codes tell.
 *
 * @param name the type's name in lower case. A domain has its base type's name, and an array has
 *     its elements'.
 * @param labels the values of an ENUM
 */
public record SqlType(String name, List<String> labels) {
  public static final SqlType UNKNOWN = named("");

  /** Stands for MySQL's TIMESTAMP, which ends in January 2038. */
  public static final String SHORT_TIMESTAMP = "short timestamp";

  private static final Map<String, Long> GREATEST =
      Map.of(
          "tinyint unsigned",
          255L,
          "smallint unsigned",
          65_535L,
          "mediumint",
          8_388_607L,
          "mediumint unsigned",
          16_777_215L);

  public static SqlType named(String name) {
    return new SqlType(name.toLowerCase(Locale.ROOT), List.of());
  }

  /** The type in a mapping's column definition, such as {@code jsonb NOT NULL}. */
  public static SqlType definedAs(@Nullable String definition) {
    return definition == null ? UNKNOWN : named(definition.strip().split("\\W", 2)[0]);
  }

  public boolean isJson() {
    return name.startsWith("json");
  }

  public boolean isUnsigned() {
    return name.contains("unsigned");
  }

  /** The greatest value, where the JDBC code would mislead; else {@code byCode}. */
  public long most(long byCode) {
    return GREATEST.getOrDefault(name, byCode);
  }
}
