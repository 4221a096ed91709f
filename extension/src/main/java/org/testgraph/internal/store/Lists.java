package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** Joins the phases of two plans. */
final class Lists {
  private Lists() {}

  static <T> List<T> concat(Collection<T> first, Collection<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
