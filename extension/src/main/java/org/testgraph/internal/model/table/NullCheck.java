package org.testgraph.internal.model.table;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A CHECK constraint that is only about which columns are null, such as a check that one of two
 * foreign keys is set.
 *
 * @param columns the names of the columns in upper case, in the order in which the constraint has
 *     them
 * @param rule tells whether a row passes, given the columns that it has values in
 */
public record NullCheck(Table table, List<String> columns, Predicate<Set<String>> rule) {
  private static final int MOST_COLUMNS = 12;

  /**
   * The fewest {@code open} columns that must also be set for a row to pass; none if no choice
   * passes.
   */
  public List<String> missing(Set<String> set, List<String> open) {
    int count = Math.min(open.size(), MOST_COLUMNS);
    return IntStream.range(0, 1 << count)
        .boxed()
        .sorted(Comparator.comparing(Integer::bitCount))
        .map(
            bits ->
                IntStream.range(0, count)
                    .filter(i -> (bits >> i & 1) == 1)
                    .mapToObj(open::get)
                    .toList())
        .filter(
            more ->
                rule.test(Stream.concat(set.stream(), more.stream()).collect(Collectors.toSet())))
        .findFirst()
        .orElse(List.of());
  }
}
