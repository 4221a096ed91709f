package org.testgraph.internal.model;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Puts a value in a form that is equal wherever a database may match two, by case or by blanks. */
public final class KeyText {
  private KeyText() {}

  public static String of(@Nullable Object value) {
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros().toPlainString();
    }
    return value instanceof byte[] bytes
        ? Arrays.toString(bytes)
        : String.valueOf(value).strip().toLowerCase(Locale.ROOT);
  }
}
