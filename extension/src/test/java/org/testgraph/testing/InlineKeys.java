package org.testgraph.testing;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** MySQL 8 accepts REFERENCES after a column's type, and makes no constraint of it. */
final class InlineKeys {
  private static final Pattern INLINE =
      Pattern.compile(
          "(?i)(?<=[(,]|ADD COLUMN|ADD)\\s*(?!FOREIGN |CONSTRAINT |COLUMN )([\\w\"]+)"
              + " (\\w+(?:\\([\\d, ]+\\))?[\\w ']*?)( CONSTRAINT \\w+)? REFERENCES ([\\w.\"]+)("
              + " ?\\([\\w\"]+\\))?((?: ON (?:DELETE|UPDATE) (?:CASCADE|RESTRICT|SET NULL|NO"
              + " ACTION))*)");

  private InlineKeys() {}

  /** The same statement, with each such key as a constraint of the table. */
  static String spelledOut(String sql) {
    String add = sql.startsWith("ALTER") ? " ADD" : "";
    return INLINE
        .matcher(sql)
        .replaceAll(
            key ->
                Matcher.quoteReplacement(
                    " %1$s %2$s,%3$s%4$s FOREIGN KEY (%1$s) REFERENCES %5$s%6$s%7$s"
                        .formatted(
                            key.group(1),
                            key.group(2),
                            add,
                            Objects.toString(key.group(3), ""),
                            key.group(4),
                            Objects.toString(key.group(5), " (id)"),
                            key.group(6))));
  }
}
