package org.testgraph.internal.create.value;

import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;

/**
 * Values that a custom constraint or a guard may accept: first those that its own members hint at,
 * such as a list of words or a bound, and then a range of common ones.
 */
final class Guesses {
  private static final int LONGEST = 10_000;
  private static final List<Integer> LENGTHS =
      List.of(8, 1, 2, 3, 4, 5, 6, 7, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 24, 32, 40, 64);
  private static final List<Integer> YEARS = List.of(2000, 2100, 1980, 2020, 1950);

  private final Attribute attribute;
  private final List<String> words = new ArrayList<>();
  private final Set<BigDecimal> numbers = new LinkedHashSet<>();
  private final List<Pattern> patterns = new ArrayList<>();

  /**
   * The built-in constraints may be parts of a custom one that overrides them, so they do not bind.
   */
  Guesses(Attribute constrained, List<?> hints) {
    attribute = constrained.constrainedBy(Annotations.none());
    hints.forEach(this::note);
    for (Annotation constraint : constrained.annotations().customs()) {
      Patterns.compile(constraint).ifPresent(patterns::add);
      Stream.of(constraint.annotationType().getDeclaredMethods())
          .map(Method::getName)
          .filter(name -> !name.matches("message|groups|payload|flags"))
          .sorted()
          .forEach(name -> note(Annotations.member(constraint, name)));
    }
    Stream.of(constrained.annotations().minSize(), constrained.annotations().maxSize())
        .forEach(this::note);
    constrained
        .annotations()
        .patterns()
        .forEach(each -> Patterns.compile(each).ifPresent(patterns::add));
  }

  private void note(@Nullable Object hint) {
    if (hint != null && hint.getClass().isArray()) {
      IntStream.range(0, java.lang.reflect.Array.getLength(hint))
          .forEach(i -> note(java.lang.reflect.Array.get(hint, i)));
    } else if (hint instanceof Collection<?> some) {
      some.stream().sorted(Comparator.comparing(String::valueOf)).forEach(this::note);
    } else if (hint instanceof Pattern pattern) {
      patterns.add(pattern);
    } else if (hint instanceof Class<?> type && type.isEnum()) {
      note(type.getEnumConstants());
    } else if (hint instanceof Enum<?> constant) {
      Stream.of(constant.name(), constant.toString(), constant.name().toLowerCase(Locale.ROOT))
          .forEach(words::add);
    } else if (hint instanceof String || hint instanceof Number) {
      String text = hint.toString();
      if (text.matches("-?\\d{1,19}(\\.\\d+)?")) {
        numbers.add(new BigDecimal(text));
      }
      if (hint instanceof String && !text.isEmpty()) {
        words.add(text);
      }
    }
  }

  List<Domain> domains() {
    Class<?> type = attribute.boxedType();
    Stream<Domain> times =
        YEARS.stream()
            .map(
                year ->
                    Times.from(attribute, type, LocalDateTime.of(year, 1, 1, 12, 0), year > 2020));
    Stream<Domain> texts = type == String.class ? texts() : Stream.empty();
    return Stream.of(texts, numbers(), times, Stream.ofNullable(Domain.usual(attribute)))
        .flatMap(domains -> domains)
        .filter(Objects::nonNull)
        .toList();
  }

  private Stream<Domain> texts() {
    int max = Texts.maxLength(attribute);
    List<Integer> hinted =
        numbers.stream()
            .filter(each -> each.signum() > 0 && each.compareTo(BigDecimal.valueOf(LONGEST)) <= 0)
            .map(BigDecimal::intValue)
            .filter(each -> each > 0)
            .sorted()
            .toList();
    List<Domain> domains = new ArrayList<>(List.of(Domain.choice(words)));
    for (Pattern pattern : patterns) {
      domains.addAll(new Patterns(List.of(pattern), 0, max).domains());
      hinted.forEach(size -> domains.addAll(new Patterns(List.of(pattern), size, size).domains()));
    }
    for (String word : words.stream().filter(each -> !each.matches("[\\w .-]*")).toList()) {
      domains.addAll(Patterns.asRegex(word, max));
    }
    hinted.stream().flatMap(Formats::ofLength).forEach(domains::add);
    Formats.all().forEach(domains::add);
    for (String word : words.stream().limit(3).toList()) {
      domains.add(new Domain(Integer.MAX_VALUE, index -> word + (index + 1)));
      domains.add(new Domain(Integer.MAX_VALUE, index -> "name" + (index + 1) + word));
      domains.add(new Domain(Integer.MAX_VALUE, index -> "user" + (index + 1) + "@" + word));
    }
    LENGTHS.stream()
        .filter(length -> length <= max)
        .flatMap(Formats::ofLength)
        .forEach(domains::add);
    return domains.stream();
  }

  private Stream<Domain> numbers() {
    List<Domain> domains = new ArrayList<>();
    BigDecimal cent = new BigDecimal("0.01");
    Stream<BigDecimal> common =
        Stream.of(0, -1, 100, 1000, 2000, 10_000, 100_000, 1_000_000).map(BigDecimal::valueOf);
    for (BigDecimal first : Stream.concat(numbers.stream(), common).toList()) {
      BigDecimal multiples = first.signum() == 0 ? BigDecimal.TEN : first;
      for (BigDecimal stride : List.of(BigDecimal.ONE, BigDecimal.ONE.negate(), cent, multiples)) {
        Stream.ofNullable(Numbers.from(attribute, first, stride)).forEach(domains::add);
      }
    }
    return domains.stream();
  }
}
