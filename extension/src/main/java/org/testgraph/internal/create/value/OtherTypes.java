package org.testgraph.internal.create.value;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.MalformedURLException;
import java.net.URI;
import java.net.URL;
import java.net.UnknownHostException;
import java.time.LocalDate;
import java.time.MonthDay;
import java.time.Period;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Currency;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Attribute;

/** Makes values of the JDK's further types that a provider or a common converter can store. */
final class OtherTypes {
  private static final int MANY = Integer.MAX_VALUE;
  private static final List<Locale> LOCALES =
      List.of(Locale.ENGLISH, Locale.FRENCH, Locale.GERMAN, Locale.ITALIAN, Locale.JAPANESE);

  private static final Map<Class<?>, Domain> DOMAINS =
      Map.ofEntries(
          Map.entry(UUID.class, new Domain(MANY, OtherTypes::uuid)),
          Map.entry(InetAddress.class, new Domain(1_000_000, OtherTypes::address)),
          Map.entry(Inet4Address.class, new Domain(1_000_000, OtherTypes::address)),
          Map.entry(URI.class, new Domain(MANY, OtherTypes::uri)),
          Map.entry(URL.class, new Domain(MANY, OtherTypes::url)),
          Map.entry(Locale.class, Domain.choice(LOCALES)),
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

  static @Nullable Domain domain(Attribute attribute, Class<?> type) {
    if (type == Object.class && attribute.limits().type().isJson()) {
      return new Domain(1, index -> new LinkedHashMap<>());
    }
    if (type.getName()
        .matches(
            "(com\\.fasterxml|tools)\\.jackson\\.databind\\.(JsonNode|node\\.(Object|Array|Container|BaseJson)Node)")) {
      return new Domain(1, index -> emptyTree(type));
    }
    return attribute.annotations().minSize() == 0 && Containers.isOne(type)
        ? new Domain(1, index -> Containers.empty(attribute))
        : DOMAINS.get(type);
  }

  /** By reflection, which serves both Jackson 2 and 3. */
  private static Object emptyTree(Class<?> type) {
    try {
      String name = type.getName().replaceFirst("(node\\.)?\\w+$", "node.JsonNodeFactory");
      Class<?> factory = Class.forName(name, true, type.getClassLoader());
      String method = type.getSimpleName().equals("ArrayNode") ? "arrayNode" : "objectNode";
      return factory.getMethod(method).invoke(factory.getField("instance").get(null));
    } catch (ReflectiveOperationException otherJackson) {
      throw new GraphException(
          "Cannot make a %s with this version of Jackson (%s). Give a recipe for it."
              .formatted(type.getSimpleName(), otherJackson));
    }
  }

  /** A literal address needs no look-up. */
  private static InetAddress address(long index) {
    try {
      return InetAddress.getByName(Formats.address(index));
    } catch (UnknownHostException impossible) {
      throw new IllegalStateException(impossible);
    }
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
