package org.testgraph.internal.create.value;

import java.math.BigDecimal;
import java.nio.charset.StandardCharsets;
import java.sql.Blob;
import java.sql.Clob;
import java.sql.SQLException;
import java.util.List;
import javax.sql.rowset.serial.SerialBlob;
import javax.sql.rowset.serial.SerialClob;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;

/** Makes text that fits a column and the built-in constraints: {@code name-1} if there is room. */
final class Texts {
  private static final int SERIAL_DIGITS = 7;
  private static final int DEFAULT_LENGTH = 255;

  /** Lower case only, because a database may compare without regard to case. */
  private static final int RADIX = 36;

  private Texts() {}

  /** Whether an array of this type holds one text, and not a list of values. */
  static boolean isText(Class<?> type) {
    return List.of(char[].class, byte[].class, Character[].class, Byte[].class).contains(type);
  }

  static @Nullable Domain domain(Attribute attribute, Class<?> type) {
    if (type == Character.class) {
      return codes(1, 1).map(text -> text.toString().charAt(0));
    }
    if (type == char[].class) {
      return strings(attribute).map(text -> text.toString().toCharArray());
    }
    if (type == byte[].class) {
      return strings(attribute).map(text -> text.toString().getBytes(StandardCharsets.US_ASCII));
    }
    if (type == Character[].class) {
      return strings(attribute)
          .map(
              text ->
                  text.toString().chars().mapToObj(each -> (char) each).toArray(Character[]::new));
    }
    if (type == Byte[].class) {
      return strings(attribute)
          .map(text -> text.toString().chars().mapToObj(each -> (byte) each).toArray(Byte[]::new));
    }
    if (type == Blob.class || type == Clob.class) {
      return strings(attribute).map(text -> largeObject(type, text.toString()));
    }
    return type == String.class ? strings(attribute) : null;
  }

  private static Object largeObject(Class<?> type, String text) {
    try {
      return type == Blob.class
          ? new SerialBlob(text.getBytes(StandardCharsets.US_ASCII))
          : new SerialClob(text.toCharArray());
    } catch (SQLException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /** The most characters that the column and the built-in constraints allow. */
  static int maxLength(Attribute attribute) {
    Annotations constraints = attribute.annotations();
    int length = attribute.limits().length();
    return Math.min(
        constraints.maxSize(),
        length > 0 ? length : Math.max(DEFAULT_LENGTH, constraints.minSize()));
  }

  static Domain strings(Attribute attribute) {
    Domain special = ColumnTexts.domain(attribute.limits());
    if (special != null) {
      return special;
    }
    Annotations constraints = attribute.annotations();
    int min = constraints.minSize();
    int max = maxLength(attribute);
    if (Numbers.areAskedFor(constraints)) {
      BigDecimal most = BigDecimal.ONE.movePointRight(Math.min(max, 18)).subtract(BigDecimal.ONE);
      return Numbers.domain(attribute, most, true).map(number -> padded(number.toString(), min));
    }
    if (constraints.has("Email")) {
      String host = max >= 20 ? "@example.org" : "@x.y";
      int local = Math.min(Math.max(min - host.length(), 1), 64);
      String filler = "x.".repeat(Math.max(0, min - local - host.length() + 1) / 2);
      return codes(local, max - host.length() - filler.length())
          .map(code -> code + "@" + filler + host.substring(1));
    }
    String prefix = attribute.name().substring(attribute.name().lastIndexOf('.') + 1) + "-";
    if (min > max || prefix.length() + SERIAL_DIGITS > max) {
      return codes(min, max);
    }
    return new Domain(
        9_999_999, index -> prefix + padded(Long.toString(index + 1), min - prefix.length()));
  }

  private static Domain codes(int min, int max) {
    long size = max < Math.max(min, 1) ? 0 : (long) Math.pow(RADIX, Math.min(max, SERIAL_DIGITS));
    return new Domain(size, index -> padded(Long.toString((index + 10) % size, RADIX), min));
  }

  static String padded(String digits, int length) {
    return digits.length() >= length ? digits : "0".repeat(length - digits.length()) + digits;
  }
}
