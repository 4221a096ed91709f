package org.testgraph.internal.model.table;

import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;

/**
 * Turns the types of {@code java.time} into the {@code java.sql} types that a driver returns by
 * default.
 */
public final class JdbcTimes {
  private JdbcTimes() {}

  /** Converts a date or a time, and returns any other value unchanged. */
  public static Object of(Object value) {
    if (value instanceof LocalDateTime time) {
      return Timestamp.valueOf(time);
    }
    if (value instanceof OffsetDateTime time) {
      return Timestamp.from(time.toInstant());
    }
    if (value instanceof LocalDate day) {
      return java.sql.Date.valueOf(day);
    }
    return value instanceof LocalTime time ? java.sql.Time.valueOf(time) : value;
  }
}
