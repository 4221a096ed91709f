package org.testgraph.internal.create.value;

import java.math.BigInteger;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/** Texts in the forms that custom constraints most often ask for. */
final class Formats {
  private static final long MANY = 1_000_000;

  private static final List<String> TEMPLATES =
      List.of(
          "name%d",
          "NAME%d",
          "NAME_%d",
          "Name %d",
          "user%d@example.org",
          "https://example.org/%d",
          "http://example.org/%d",
          "host%d.example.org",
          "+1202%07d",
          "+49 30 %07d",
          "(202) 555-%04d",
          "202-555-%04d",
          "#%06d",
          "1.0.%d",
          "1.%d",
          "%d",
          "/name%d",
          "name%d.txt",
          "org.example.Name%d",
          "urn:example:%d",
          "{\"n\":%d}",
          "[%d]",
          "<n>%d</n>",
          "Passw0rd!%04d-Aa",
          "AB%06d",
          "PT%dS");

  private static final List<List<String>> CHOICES =
      List.of(
          List.of("EUR", "USD", "GBP"),
          List.of("US", "DE", "GB"),
          List.of("USA", "DEU", "GBR"),
          List.of("en", "de", "fr"),
          List.of("en_US", "de_DE"),
          List.of("en-US", "de-DE"),
          List.of("UTC", "Europe/London"),
          List.of("text/plain"),
          List.of("UTF-8"),
          List.of("0 0 * * * ?", "0 0 * * *"),
          List.of("true", "Y"),
          List.of("12:00", "12:00:00"),
          List.of("DEUTDEFF"));

  private Formats() {}

  static Stream<Domain> all() {
    Stream<LongFunction<Object>> numbered =
        Stream.concat(
            TEMPLATES.stream()
                .map(template -> index -> String.format(Locale.ROOT, template, index + 1)),
            Stream.of(
                index -> OtherTypes.uuid(index).toString(),
                Formats::address,
                index -> LocalDate.of(2000, 1, 1).minusDays(index % 10_000).toString(),
                index -> LocalDate.of(2000, 1, 1).minusDays(index % 10_000) + "T00:00:00Z",
                index -> "4" + Texts.padded(Long.toString(index), 15),
                index -> "978" + Texts.padded(Long.toString(index), 10),
                Formats::iban));
    return Stream.concat(
        numbered.map(values -> new Domain(MANY, values)), CHOICES.stream().map(Domain::choice));
  }

  /** Texts of one length. The digits count up, so that a check digit is soon right. */
  static Stream<Domain> ofLength(int length) {
    return Stream.of(
        letters(length),
        letters(length).map(text -> text.toString().toUpperCase(Locale.ROOT)),
        letters(length)
            .map(
                text ->
                    text.toString().substring(0, 1).toUpperCase(Locale.ROOT)
                        + text.toString().substring(1)),
        new Domain(
            9 * (long) Math.pow(10, Math.min(length - 1, 6)),
            index -> BigInteger.TEN.pow(length - 1).add(BigInteger.valueOf(index)).toString()));
  }

  private static Domain letters(int length) {
    return new Domain(
        (long) Math.pow(26, Math.min(length, 6)),
        index -> {
          char[] letters = new char[length];
          long rest = index;
          for (int i = length - 1; i >= 0; i--) {
            letters[i] = (char) ('a' + rest % 26);
            rest /= 26;
          }
          return new String(letters);
        });
  }

  /** An IPv4 address in a private network. */
  static String address(long index) {
    return String.format(
        Locale.ROOT, "10.%d.%d.%d", index / 62_500, index / 250 % 250, index % 250 + 1);
  }

  /** A German IBAN: 13 and 14 stand for its letters in the checksum. */
  private static String iban(long index) {
    String account = "37040044" + Texts.padded(Long.toString(index + 1), 10);
    int check = 98 - new BigInteger(account + "131400").mod(BigInteger.valueOf(97)).intValue();
    return "DE" + Texts.padded(Integer.toString(check), 2) + account;
  }
}
