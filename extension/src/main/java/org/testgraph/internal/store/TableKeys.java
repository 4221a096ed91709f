package org.testgraph.internal.store;

import java.io.Serializable;
import java.math.BigInteger;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/**
 * The rows of one table at one moment.
 *
 * @param table as {@link #nameOf} gives it, or the SQL name of a table that no entity maps
 * @param keys each as {@link #looseKey} gives it; null if the table has too many rows
 * @param range that of the ids, if they are whole numbers and there are any
 */
public record TableKeys(String table, @Nullable List<Object> keys, @Nullable Range range) {
  /** A table with more rows would make each save of a fixture slow. */
  public static final int MOST_ROWS = 1000;

  private static final Pattern WHOLE_NUMBER = Pattern.compile("-?\\d{1,19}");

  /** The least and the greatest id. */
  public record Range(long least, long most) implements Serializable {}

  /** Two entities may map one table by different ids, so the name has the hierarchy too. */
  public static String nameOf(EntityType type) {
    return type.root().getName() + " " + type.tables().id().table().sql();
  }

  /**
   * Equal wherever a database may match two keys, so that no spelling makes a row look new. A whole
   * number gives a {@code Long}.
   */
  public static Object looseKey(List<? extends @Nullable Object> values) {
    if (values.size() == 1 && (values.get(0) instanceof Long || values.get(0) instanceof Integer)) {
      return ((Number) values.get(0)).longValue();
    }
    String text = values.stream().map(Row::looseText).collect(Collectors.joining("\0"));
    return WHOLE_NUMBER.matcher(text).matches() && new BigInteger(text).bitLength() < Long.SIZE
        ? (Object) Long.valueOf(text)
        : text;
  }
}
