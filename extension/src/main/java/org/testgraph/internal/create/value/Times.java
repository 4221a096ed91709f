package org.testgraph.internal.create.value;

import java.sql.Time;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Calendar;
import java.util.Date;
import java.util.GregorianCalendar;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.table.SqlType;

/** Makes dates and times: a day apart, back from 2000, or on from 2100 if they must be to come. */
final class Times {
  static final int DAYS = 10_000;
  private static final int SECONDS_A_DAY = 86_400;

  private static final Map<Class<?>, Function<LocalDateTime, Object>> DATES =
      Map.of(
          LocalDate.class, LocalDateTime::toLocalDate,
          LocalDateTime.class, time -> time,
          Instant.class, time -> time.toInstant(ZoneOffset.UTC),
          OffsetDateTime.class, time -> time.atOffset(ZoneOffset.UTC),
          ZonedDateTime.class, time -> time.atZone(ZoneOffset.UTC),
          Date.class, time -> Date.from(Timestamp.valueOf(time).toInstant()),
          Calendar.class,
              time -> GregorianCalendar.from(time.atZone(java.time.ZoneId.systemDefault())),
          java.sql.Date.class, time -> java.sql.Date.valueOf(time.toLocalDate()),
          Timestamp.class, Timestamp::valueOf);

  private static final Map<Class<?>, Function<LocalTime, Object>> TIMES =
      Map.of(
          LocalTime.class, time -> time,
          OffsetTime.class, time -> time.atOffset(ZoneOffset.UTC),
          Time.class, Time::valueOf);

  private Times() {}

  static @Nullable Domain domain(Attribute attribute, Class<?> type) {
    boolean future = attribute.annotations().has("Future", "FutureOrPresent");
    Function<LocalDateTime, Object> date = DATES.get(type);
    if (future
        && date != null
        && attribute.limits().type().name().equals(SqlType.SHORT_TIMESTAMP)) {
      return new Domain(
          365, index -> date.apply(LocalDate.of(2037, 1, 1).plusDays(index).atStartOfDay()));
    }
    return from(attribute, type, LocalDateTime.of(future ? 2100 : 2000, 1, 1, 0, 0), future);
  }

  /** From another start, for a constraint that the usual values do not meet. */
  static @Nullable Domain from(
      Attribute attribute, Class<?> type, LocalDateTime start, boolean future) {
    int direction = future ? 1 : -1;
    Function<LocalDateTime, Object> date = DATES.get(type);
    if (date != null) {
      return new Domain(DAYS, index -> date.apply(start.plusDays(direction * index)));
    }
    Function<LocalTime, Object> time = TIMES.get(type);
    if (time != null) {
      // Only the ends of the day are past, or to come, at whatever time the validator looks.
      long size =
          future || attribute.annotations().has("Past", "PastOrPresent") ? 1 : SECONDS_A_DAY;
      LocalTime last = LocalTime.ofSecondOfDay(SECONDS_A_DAY - 1);
      return new Domain(
          size, index -> time.apply(future ? last : start.toLocalTime().plusSeconds(index)));
    }
    if (type == Year.class) {
      return new Domain(1000, index -> Year.from(start).plusYears(direction * index));
    }
    if (type == YearMonth.class) {
      return new Domain(DAYS, index -> YearMonth.from(start).plusMonths(direction * index));
    }
    return type == Duration.class
        ? new Domain(SECONDS_A_DAY, index -> Duration.ofSeconds(index + 1))
        : null;
  }
}
