package org.testgraph.internal.model.table;

import java.sql.Timestamp;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;

/**
 * Turns the types of {@code java.time} into those that a driver gives when it is asked for none.
 */
public final class JdbcTimes {
  private JdbcTimes() {}

  /** Any other value stays as it is. */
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
