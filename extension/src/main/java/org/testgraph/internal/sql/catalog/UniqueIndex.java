package org.testgraph.internal.sql.catalog;

import java.util.List;
import java.util.regex.Pattern;

/**
 * A unique index or primary key.
 *
 * @param parts its columns, or expressions over them
 * @param partial whether it holds for just some of the rows
 */
public record UniqueIndex(String name, List<String> parts, boolean partial) {
  /** Whether the name is a word of the text. */
  public static boolean mentions(String text, String name) {
    return Pattern.compile("(?i)(?<!\\w)" + Pattern.quote(name) + "(?!\\w)").matcher(text).find();
  }
}
