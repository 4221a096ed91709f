package org.testgraph.internal.sql.schema;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.function.Supplier;
import java.util.function.ToIntFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.testgraph.internal.model.table.NullCheck;
import org.testgraph.internal.model.table.Table;

/**
 * Reads a CHECK constraint that is made of null tests, in the forms in which databases give such
 * back. Each part counts as a number, with 1 for true, because MariaDB adds truth values up.
 */
public final class NullCheckParser {
  private static final Pattern TOKEN = Pattern.compile("\"[^\"]*\"|`[^`]*`|\\w+|<>|[!<>]=|::|\\S");

  private static final Map<String, IntPredicate> COMPARISONS =
      Map.of(
          "=",
          sign -> sign == 0,
          "<>",
          sign -> sign != 0,
          "!=",
          sign -> sign != 0,
          "XOR",
          sign -> sign != 0,
          "<",
          sign -> sign < 0,
          "<=",
          sign -> sign <= 0,
          ">",
          sign -> sign > 0,
          ">=",
          sign -> sign >= 0);

  /** A part of the constraint, as a function of the columns that have values. */
  private interface Term extends ToIntFunction<Set<String>> {}

  private final Deque<String> tokens = new ArrayDeque<>();
  private final Set<String> columns = new LinkedHashSet<>();
  private boolean understood = true;

  private NullCheckParser(String text) {
    TOKEN
        .matcher(text.toUpperCase(Locale.ROOT))
        .results()
        .forEach(token -> tokens.add(token.group()));
  }

  /** Empty if the constraint looks at any value. */
  public static Optional<NullCheck> parse(Table table, String text) {
    NullCheckParser parser =
        new NullCheckParser(
            text.replaceFirst("(?i)^CHECK\\b", "").replaceFirst("(?i) NOT VALID$", ""));
    Term whole = parser.or();
    return parser.understood && parser.tokens.isEmpty()
        ? Optional.of(
            new NullCheck(table, List.copyOf(parser.columns), set -> whole.applyAsInt(set) != 0))
        : Optional.empty();
  }

  private boolean take(String token) {
    return token.equals(tokens.peek()) && tokens.poll() != null;
  }

  private void expect(String... wanted) {
    Stream.of(wanted).forEach(token -> understood &= take(token));
  }

  private Term chain(String operator, Supplier<Term> operand, IntBinaryOperator combine) {
    Term left = operand.get();
    if (!understood || !take(operator)) {
      return left;
    }
    Term right = chain(operator, operand, combine);
    return set -> combine.applyAsInt(left.applyAsInt(set), right.applyAsInt(set));
  }

  private Term or() {
    return chain("OR", () -> chain("AND", this::not, Math::min), Math::max);
  }

  private Term not() {
    if (take("NOT")) {
      Term negated = not();
      return set -> negated.applyAsInt(set) == 0 ? 1 : 0;
    }
    Term left = chain("+", this::atom, Integer::sum);
    IntPredicate comparison = COMPARISONS.get(Objects.toString(tokens.peek(), ""));
    if (comparison == null) {
      return left;
    }
    tokens.poll();
    Term right = chain("+", this::atom, Integer::sum);
    return set ->
        comparison.test(Integer.compare(left.applyAsInt(set), right.applyAsInt(set))) ? 1 : 0;
  }

  private Term atom() {
    if (take("(")) {
      Term inner = or();
      expect(")");
      if (take("::")) {
        expect("INTEGER");
      }
      return inner;
    }
    if (take("CASE")) {
      expect("WHEN");
      Term condition = or();
      expect("THEN");
      Term then = atom();
      expect("ELSE");
      Term otherwise = atom();
      expect("END");
      return set -> (condition.applyAsInt(set) != 0 ? then : otherwise).applyAsInt(set);
    }
    if (take("NUM_NONNULLS")) {
      expect("(");
      Term count = chain(",", () -> isSet(column(), true), Integer::sum);
      expect(")");
      return count;
    }
    if (Objects.toString(tokens.peek(), "").matches("\\d{1,4}")) {
      int number = Integer.parseInt(tokens.remove());
      return set -> number;
    }
    String column = column();
    expect("IS");
    boolean wanted = take("NOT");
    expect("NULL");
    return isSet(column, wanted);
  }

  private String column() {
    String name = Objects.toString(tokens.poll(), "").replaceAll("[\"`]", "");
    columns.add(name);
    return name;
  }

  private static Term isSet(String column, boolean wanted) {
    return set -> set.contains(column) == wanted ? 1 : 0;
  }
}
