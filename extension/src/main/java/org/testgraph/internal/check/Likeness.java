package org.testgraph.internal.check;

import jakarta.persistence.Transient;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.sql.Blob;
import java.sql.Clob;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Arrays;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Model;

/**
 * Tells whether a value that was read is the value that was saved, whether or not its class has an
 * {@code equals}.
 */
record Likeness(Model model) {
  private static final int MOST_DEPTH = 6;

  /** A column may round a time, which does not count as a loss. */
  private static final Duration ROUNDING = Duration.ofSeconds(1);

  boolean areAlike(@Nullable Object saved, @Nullable Object read) {
    return areAlike(saved, read, 0);
  }

  private boolean areAlike(@Nullable Object saved, @Nullable Object read, int depth) {
    if (saved == null) {
      return true; // A default or a callback may fill it.
    }
    if (read == null) {
      boolean isContainer = saved instanceof Collection<?> || saved instanceof Map<?, ?>;
      return isContainer ? Entry.allIn(saved).isEmpty() : saved.equals("");
    }
    if (depth == MOST_DEPTH
        || model.find(saved.getClass()) != null
        || saved instanceof Blob
        || saved instanceof Clob) {
      return true;
    }
    if (saved instanceof Collection<?> || saved instanceof Map<?, ?>) {
      return Entry.areSame(
          Entry.allIn(saved),
          Entry.allIn(read),
          /* ordered= */ false,
          (one, other) ->
              areAlike(one.key(), other.key(), depth + 1)
                  && areAlike(one.value(), other.value(), depth + 1));
    }
    if (saved instanceof Object[] some && read instanceof Object[] others) {
      return areAlike(Arrays.asList(some), Arrays.asList(others), depth);
    }
    if (saved instanceof Number one && read instanceof Number other) {
      return one.doubleValue() == other.doubleValue();
    }
    Instant before = instantOf(saved);
    Instant after = instantOf(read);
    if (before != null && after != null) {
      return Duration.between(before, after).abs().compareTo(ROUNDING) <= 0;
    }
    return Objects.deepEquals(saved, read) || haveLikeFields(saved, read, depth);
  }

  @SuppressWarnings("JavaUtilDate") // as the application's attribute is one
  private static @Nullable Instant instantOf(Object value) {
    if (value instanceof Date date) {
      return Instant.ofEpochMilli(date.getTime());
    }
    if (value instanceof Calendar calendar) {
      return calendar.toInstant();
    }
    if (value instanceof LocalDateTime time) {
      return time.toInstant(ZoneOffset.UTC);
    }
    if (value instanceof LocalTime time) {
      return Instant.ofEpochSecond(time.toSecondOfDay());
    }
    return value instanceof TemporalAccessor time && time.isSupported(ChronoField.INSTANT_SECONDS)
        ? Instant.from(time)
        : null;
  }

  /**
   * The fields of the JDK's classes cannot be read, so their {@code equals} has had the last word.
   */
  private boolean haveLikeFields(Object saved, Object read, int depth) {
    if (saved.getClass() != read.getClass()
        || saved.getClass().getName().startsWith("java.")
        || saved instanceof Enum<?>
        || saved.getClass().isArray()) {
      return false;
    }
    return Stream.<Class<?>>iterate(saved.getClass(), Objects::nonNull, Class::getSuperclass)
        .flatMap(each -> Stream.of(each.getDeclaredFields()))
        .filter(Likeness::isState)
        .filter(field -> !isHelper(field))
        .allMatch(field -> areAlike(valueOf(field, saved), valueOf(field, read), depth + 1));
  }

  /** A value may keep a tool of another library's, such as a JSON mapper, in a final field. */
  private static boolean isHelper(Field field) {
    String home = homeOf(field.getType());
    return Modifier.isFinal(field.getModifiers())
        && !home.isEmpty()
        && !home.startsWith("java.")
        && !home.equals(homeOf(field.getDeclaringClass()));
  }

  /** The first two parts of a class's package. */
  private static String homeOf(Class<?> type) {
    return type.getPackageName().replaceFirst("^(\\w+\\.\\w+).*", "$1");
  }

  /** A provider's enhancement adds fields of its own to an embeddable. */
  private static boolean isState(Field field) {
    return (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0
        && !field.isAnnotationPresent(Transient.class)
        && !field.getName().matches("(\\$\\$_hibernate|_persistence)_.*")
        && field.trySetAccessible();
  }

  private static @Nullable Object valueOf(Field field, Object owner) {
    try {
      return field.get(owner);
    } catch (IllegalAccessException e) {
      throw new LinkageError(field.toString(), e);
    }
  }
}
