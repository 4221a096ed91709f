package org.testgraph.internal.hibernate.mapping;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Row;

/** The form of a row's key: the value of its one column, or else a {@link Compound}. */
public final class Keys {
  private Keys() {}

  /**
   * The values of a key's columns. They compare by content, even if they are arrays or decimals.
   */
  private record Compound(List<Object> values, List<String> texts) implements Serializable {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Compound compound && texts.equals(compound.texts);
    }

    @Override
    public int hashCode() {
      return texts.hashCode();
    }
  }

  static Object of(List<Object> values) {
    return values.size() == 1 && !(values.get(0) instanceof byte[])
        ? values.get(0)
        : new Compound(values, values.stream().map(Keys::text).toList());
  }

  private static String text(Object value) {
    return value instanceof byte[] bytes
        ? HexFormat.of().formatHex(bytes)
        : value instanceof BigDecimal ? Row.exactText(value) : value.toString();
  }

  public static List<Object> values(Object key) {
    return key instanceof Compound compound ? compound.values : List.of(key);
  }

  public static String describe(Object key) {
    if (!(key instanceof Compound compound)) {
      return key.toString();
    }
    return compound.texts.size() == 1
        ? compound.texts.get(0)
        : "(" + String.join(", ", compound.texts) + ")";
  }
}
