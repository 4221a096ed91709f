package org.testgraph.internal.create.value;

import com.github.curiousoddman.rgxgen.RgxGen;
import java.lang.annotation.Annotation;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.Stream;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;

/** The regular expressions of an attribute, with the lengths that it may have. */
record Patterns(List<Pattern> patterns, int min, int max) {
  private static final int TRIES = 40;
  private static final int USUAL_LENGTH = 8;

  /** A look-ahead that holds no other group, or just one level of them. */
  private static final Pattern LOOK_AHEAD =
      Pattern.compile("\\(\\?=(?:\\\\.|\\[(?:\\\\.|[^]])*]|\\([^()]*\\)|[^()])*+\\)");

  private static final String MAILBOX = "[a-z]{4,9}@";
  private static final Pattern ADDRESS = Pattern.compile("[^@\\s]+@[^@\\s]+");

  static Patterns of(Attribute attribute) {
    List<Pattern> patterns = new ArrayList<>();
    attribute.annotations().patterns().forEach(each -> compile(each).ifPresent(patterns::add));
    if (attribute.annotations().has("Email")) {
      patterns.add(ADDRESS);
    }
    return new Patterns(patterns, attribute.annotations().minSize(), Texts.maxLength(attribute));
  }

  /** The expression of a constraint, if it has one that is valid. */
  static Optional<Pattern> compile(Annotation constraint) {
    int flags = 0;
    if (Annotations.member(constraint, "flags") instanceof Enum<?>[] named) {
      String names = Arrays.toString(named);
      flags |= names.contains("CASE_INSENSITIVE") ? Pattern.CASE_INSENSITIVE : 0;
      flags |= names.contains("COMMENTS") ? Pattern.COMMENTS : 0;
    }
    try {
      return Annotations.member(constraint, "regexp") instanceof String regex
          ? Optional.of(Pattern.compile(regex, flags))
          : Optional.empty();
    } catch (PatternSyntaxException invalid) {
      return Optional.empty();
    }
  }

  /** The texts for what may be a regular expression; none if it is not. */
  static List<Domain> asRegex(String text, int max) {
    try {
      return new Patterns(List.of(Pattern.compile(text)), 0, max).domains();
    } catch (PatternSyntaxException none) {
      return List.of();
    }
  }

  boolean accept(String text) {
    return text.length() >= min
        && text.length() <= max
        && patterns.stream().allMatch(each -> BoundedMatch.of(each, text) == BoundedMatch.YES);
  }

  /** Whether a validator might never be done with the text. */
  boolean areTooHardFor(String text) {
    return patterns.stream().anyMatch(each -> BoundedMatch.of(each, text) == BoundedMatch.TOO_HARD);
  }

  /**
   * Texts that mostly match: first of letters and digits, then of any character. A look-ahead is
   * met by chance if it is left out, and by a text of its own if it is not.
   */
  List<Domain> domains() {
    Set<String> forms = new LinkedHashSet<>();
    for (Pattern pattern : patterns) {
      String regex =
          (pattern.flags() & Pattern.COMMENTS) == 0
              ? pattern.pattern()
              : pattern.pattern().replaceAll("(?<!\\\\)(#.*|\\s)", "");
      forms.add(RegexSyntax.simplified(LOOK_AHEAD.matcher(regex).replaceAll("")));
      forms.add(RegexSyntax.simplified(regex));
    }
    if (patterns.contains(ADDRESS)) {
      forms.add(MAILBOX + "example\\.(org|com|net)");
      List.copyOf(forms).forEach(host -> forms.add(MAILBOX + "(?:" + host + ")"));
    }
    List<RgxGen> parsed = forms.stream().flatMap(form -> parse(form).stream()).toList();
    return Stream.of(true, false)
        .flatMap(
            plain ->
                parsed.stream()
                    .map(
                        regex -> new Domain(Integer.MAX_VALUE, index -> text(regex, plain, index))))
        .toList();
  }

  private static Optional<RgxGen> parse(String regex) {
    try {
      RgxGen parsed = RgxGen.parse(regex);
      RegexText.of(parsed, new Random(0), false, USUAL_LENGTH);
      return Optional.of(parsed);
    } catch (RuntimeException beyondRgxGen) {
      return Optional.empty();
    }
  }

  /** {@code Random} is specified to the bit, so the index alone decides the text. */
  private String text(RgxGen regex, boolean plain, long index) {
    Random random = new Random(index * 0x9E3779B97F4A7C15L);
    String text = "";
    int spare = Math.min(max, Math.max(min, USUAL_LENGTH));
    for (int attempt = 0; attempt < TRIES; attempt++) {
      text = RegexText.of(regex, random, plain, spare);
      if (!text.isBlank() && accept(text)) {
        break;
      }
      if (text.length() > max) {
        spare = Math.max(0, spare - (text.length() - max));
      } else if (text.length() < min) {
        spare = Math.min(max, spare + min - text.length());
      } else {
        spare = Math.min(max, random.nextInt(min + USUAL_LENGTH + attempt + 1));
      }
    }
    return text;
  }
}
