package org.testgraph.internal.create.value;

import java.math.BigDecimal;
import java.sql.Timestamp;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Calendar;
import java.util.Date;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;

/** Values that lie at or near others, for a rule that compares them. */
public final class Nearby {
  private static final List<BigDecimal> STEPS =
      Stream.of("1", "0", "-1", "0.01", "-0.01").map(BigDecimal::new).toList();
  private static final List<Duration> SPANS =
      Stream.of(
              "P1D", "P0D", "-P1D", "PT1H", "-PT1H", "PT1M", "P31D", "-P31D", "P366D", "P9000D",
              "-P9000D")
          .map(Duration::parse)
          .toList();
  private static final Pattern DATE =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)(?:[ T](\\d\\d:\\d\\d(?::\\d\\d)?).*)?");

  private Nearby() {}

  /** Ranges for the attribute that each start near one of the anchors. */
  public static List<Domain> to(Attribute attribute, List<?> anchors) {
    List<Domain> ranges = new ArrayList<>();
    for (Object anchor : anchors) {
      BigDecimal number = numberIn(anchor);
      LocalDateTime time = timeIn(anchor);
      if (number != null) {
        for (BigDecimal step : STEPS) {
          BigDecimal stride = step.signum() < 0 ? BigDecimal.ONE.negate() : BigDecimal.ONE;
          ranges.add(Numbers.from(attribute, number.add(step), stride));
        }
      }
      if (time != null) {
        for (Duration span : SPANS) {
          ranges.add(
              Times.from(attribute, attribute.javaType(), time.plus(span), !span.isNegative()));
        }
      }
      if (number == null && time == null && attribute.boxedType().isInstance(anchor)) {
        ranges.add(Domain.choice(List.of(anchor)));
        if (anchor instanceof String text) {
          Stream.of(text.toLowerCase(Locale.ROOT), text.toUpperCase(Locale.ROOT))
              .forEach(each -> ranges.add(Domain.choice(List.of(each))));
        }
      }
      if (attribute.boxedType() == Character.class
          && anchor instanceof String text
          && text.length() == 1) {
        ranges.add(Domain.choice(List.of(text.charAt(0))));
      }
    }
    return ranges.stream().filter(range -> range != null && range.size() > 0).toList();
  }

  /** What a total, a product or a remainder of the numbers among the values would be. */
  public static List<BigDecimal> results(List<?> values) {
    List<BigDecimal> numbers =
        values.stream()
            .filter(Number.class::isInstance)
            .flatMap(each -> Stream.ofNullable(numberIn(each)))
            .toList();
    if (numbers.size() < 2) {
      return List.of();
    }
    BigDecimal sum = numbers.stream().reduce(BigDecimal.ZERO, BigDecimal::add);
    return Stream.of(
            Stream.of(sum, numbers.stream().reduce(BigDecimal.ONE, BigDecimal::multiply)),
            numbers.stream().map(each -> each.add(each).subtract(sum)),
            numbers.stream().map(each -> sum.subtract(each).subtract(each)))
        .flatMap(each -> each)
        .distinct()
        .toList();
  }

  private static @Nullable BigDecimal numberIn(Object anchor) {
    return (anchor instanceof Number || anchor instanceof String)
            && anchor.toString().matches("-?\\d{1,30}(\\.\\d+)?(E[-+]?\\d\\d?)?")
        ? new BigDecimal(anchor.toString())
        : null;
  }

  /** The reverse of what {@link Times} does. */
  @SuppressWarnings(
      "JavaUtilDate") // an attribute may be a Date, and java.sql.Date has no toInstant
  private static @Nullable LocalDateTime timeIn(Object anchor) {
    if (anchor instanceof Date date) {
      return new Timestamp(date.getTime()).toLocalDateTime();
    }
    if (anchor instanceof Calendar calendar) {
      return timeIn(calendar.getTime());
    }
    if (anchor instanceof TemporalAccessor time && time.isSupported(ChronoField.INSTANT_SECONDS)) {
      return LocalDateTime.ofInstant(Instant.from(time), ZoneOffset.UTC);
    }
    if (anchor instanceof Year year) {
      return year.atDay(1).atStartOfDay();
    }
    if (anchor instanceof YearMonth month) {
      return month.atDay(1).atStartOfDay();
    }
    String text =
        anchor instanceof TemporalAccessor || anchor instanceof String ? anchor.toString() : "";
    Matcher date = DATE.matcher(text.matches("\\d\\d:\\d\\d.*") ? "2000-01-01 " + text : text);
    try {
      return date.matches()
          ? LocalDateTime.parse(date.group(1) + "T" + Objects.toString(date.group(2), "00:00"))
          : null;
    } catch (DateTimeParseException noDate) {
      return null;
    }
  }
}
