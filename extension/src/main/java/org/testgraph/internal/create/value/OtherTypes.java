package org.testgraph.internal.create.value;

import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Currency;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.TimeZone;
import java.util.UUID;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;

/** Makes values of the JDK's further types that a provider or a common converter can store. */
final class OtherTypes {
  private static final int MANY = Integer.MAX_VALUE;

  private static final Map<Class<?>, Domain> DOMAINS =
      Map.ofEntries(
          Map.entry(UUID.class, new Domain(MANY, OtherTypes::uuid)),
          Map.entry(URI.class, new Domain(MANY, OtherTypes::uri)),
          Map.entry(URL.class, new Domain(MANY, OtherTypes::url)),
          Map.entry(
              Locale.class,
              Domain.choice(
                  List.of(
                      Locale.ENGLISH,
                      Locale.FRENCH,
                      Locale.GERMAN,
                      Locale.ITALIAN,
                      Locale.JAPANESE))),
          Map.entry(
              Currency.class,
              Domain.choice(List.of("EUR", "USD", "GBP", "JPY", "CHF"))
                  .map(code -> Currency.getInstance(code.toString()))),
          Map.entry(ZoneOffset.class, new Domain(13, OtherTypes::offset, true)),
          Map.entry(ZoneId.class, new Domain(13, OtherTypes::offset, true)),
          Map.entry(
              TimeZone.class, new Domain(13, index -> TimeZone.getTimeZone(offset(index)), true)),
          Map.entry(Period.class, new Domain(MANY, index -> Period.ofDays((int) index + 1))),
          Map.entry(
              MonthDay.class,
              new Domain(365, index -> MonthDay.from(LocalDate.ofYearDay(2001, (int) index + 1)))));

  private OtherTypes() {}

  /** Nothing tells what a converted collection holds, so it is empty. */
  static @Nullable Domain domain(Attribute attribute, Class<?> type) {
    Domain known = DOMAINS.get(type);
    if (known != null || attribute.constraints().minSize() > 0) {
      return known;
    }
    if (type.isArray()) {
      return new Domain(
          1, index -> java.lang.reflect.Array.newInstance(type.getComponentType(), 0));
    }
    boolean container = Map.class.isAssignableFrom(type) || Collection.class.isAssignableFrom(type);
    return Stream.<LongFunction<Object>>of(
            index -> new ArrayList<>(),
            index -> new LinkedHashSet<>(),
            index -> new LinkedHashMap<>(),
            index -> new Properties())
        .filter(empty -> container && type.isInstance(empty.apply(0)))
        .findFirst()
        .map(empty -> new Domain(1, empty))
        .orElse(null);
  }

  static UUID uuid(long index) {
    return new UUID(0x4000, Long.MIN_VALUE + index + 1);
  }

  /** On this host, because comparing two URLs looks their hosts up. */
  private static URI uri(long index) {
    return URI.create("http://localhost/" + (index + 1));
  }

  private static URL url(long index) {
    try {
      return uri(index).toURL();
    } catch (MalformedURLException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private static ZoneOffset offset(long hours) {
    return ZoneOffset.ofHours((int) hours);
  }
}
