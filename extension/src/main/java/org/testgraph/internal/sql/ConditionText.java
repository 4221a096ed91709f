package org.testgraph.internal.sql;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The little that is read of an SQL condition: its words, its literals, and where it can be cut.
 * Its meaning is left to the database.
 */
public record ConditionText(String sql) {
  private static final Pattern TOKEN =
      Pattern.compile(
          "'[^']*+(?:''[^']*+)*+'|\"[^\"]*\"|`[^`]*`|\\d+\\.\\d+|[\\p{L}\\w$]+|\\|\\||\\S");
  private static final int MOST_LITERALS = 100;

  /** Takes a CHECK constraint as a database gives it back. */
  public static ConditionText ofCheck(String check) {
    return new ConditionText(check.replaceAll("^CHECK |( NO INHERIT)?( NOT VALID)?$", "").strip());
  }

  private List<MatchResult> tokens() {
    return TOKEN.matcher(sql).results().toList();
  }

  /**
   * The conditions that must each hold for this one to hold. Values for each are found more easily
   * than for all at once.
   */
  public List<ConditionText> conjuncts() {
    List<Integer> cuts = new ArrayList<>();
    List<MatchResult> outermost = new ArrayList<>();
    int depth = 0;
    boolean isInBetween = false;
    for (MatchResult token : tokens()) {
      String word = token.group().toUpperCase(Locale.ROOT);
      depth -= word.matches("[)\\]]|END") ? 1 : 0;
      if (depth == 0) {
        if (word.matches("X?OR|\\|\\|")) {
          return List.of(this);
        }
        outermost.add(token);
        if (word.equals("AND") && !isInBetween) {
          cuts.add(token.start());
        }
        isInBetween = word.equals("BETWEEN") || (isInBetween && !word.equals("AND"));
      }
      depth += word.matches("[(\\[]|CASE") ? 1 : 0;
    }
    if (depth != 0) {
      return List.of(this);
    }
    if (outermost.size() == 2 && outermost.get(0).group().equals("(")) {
      return part(/* start= */ outermost.get(0).end(), /* end= */ outermost.get(1).start())
          .conjuncts();
    }
    if (cuts.isEmpty()) {
      return List.of(this);
    }
    int cut = cuts.get(cuts.size() / 2);
    return Stream.of(part(0, cut), part(cut + "AND".length(), sql.length()))
        .flatMap(each -> each.conjuncts().stream())
        .toList();
  }

  private ConditionText part(int start, int end) {
    return new ConditionText(sql.substring(start, end).strip());
  }

  /** The words outside its literals, in upper case and without quotes. */
  List<String> words() {
    return tokens().stream()
        .map(MatchResult::group)
        .filter(token -> !token.startsWith("'"))
        .map(token -> token.replaceAll("[\"`]", "").toUpperCase(Locale.ROOT))
        .toList();
  }

  /** Whether the condition only asks which columns are null, and combines or counts the answers. */
  boolean isOnlyAboutNulls() {
    String rest =
        sql.replaceAll(
            "(?i)(\"[^\"]*\"|`[^`]*`|\\w+)\\s+IS\\s+(NOT\\s+)?NULL|num_nonnulls\\s*\\([^()]*\\)",
            "");
    String allowed = "(?i)AND|X?OR|NOT|CASE|WHEN|THEN|ELSE|END|INTEGER|\\d{1,4}|[()+:<>=!]";
    return TOKEN.matcher(rest).results().allMatch(token -> token.group().matches(allowed));
  }

  /** The texts and numbers, the members of array literals, and a regex for each LIKE pattern. */
  List<Object> literals() {
    Set<Object> literals = new LinkedHashSet<>();
    String previous = "";
    for (MatchResult each : tokens()) {
      String token = each.group();
      if (token.length() > 1 && token.startsWith("'")) {
        String text = token.substring(1, token.length() - 1).replace("''", "'");
        if (text.contains("%")) {
          String escaped = text.replaceAll("[^\\w%]", "\\\\$0");
          literals.add(Pattern.compile(escaped.replace("_", "[a-z]").replace("%", "[a-z]{1,6}")));
        }
        literals.add(
            text.replace("[:digit:]", "0-9")
                .replace("[:alpha:]", "a-zA-Z")
                .replace("[:alnum:]", "a-zA-Z0-9")
                .replace("[:upper:]", "A-Z")
                .replace("[:lower:]", "a-z")
                .replace("[:space:]", "\\s"));
        if (text.matches("\\{[^:]+}")) {
          literals.addAll(List.of(text.replaceAll("[{}\"]", "").split(",")));
        }
      } else if (token.matches("\\d+(\\.\\d+)?")) {
        literals.add(new BigDecimal(token));
        if (previous.equals("-")) {
          literals.add(new BigDecimal(token).negate());
        }
      }
      previous = token.equals("(") ? previous : token;
    }
    return literals.stream().limit(MOST_LITERALS).toList();
  }

  /** The condition with a replacement for each token that is {@code word}, outside literals. */
  ConditionText replacing(String word, String replacement) {
    Function<MatchResult, String> replace =
        token -> token.group().equalsIgnoreCase(word) ? replacement : token.group();
    return new ConditionText(
        TOKEN.matcher(sql).replaceAll(replace.andThen(Matcher::quoteReplacement)));
  }
}
