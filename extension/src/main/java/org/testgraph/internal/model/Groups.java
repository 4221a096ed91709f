package org.testgraph.internal.model;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** Groups items in the order in which they come. */
public final class Groups {
  private Groups() {}

  public static <K, T> Map<K, List<T>> by(Collection<T> items, Function<T, K> key) {
    Map<K, List<T>> groups = new LinkedHashMap<>();
    K last = null;
    List<T> group = null;
    for (T item : items) {
      K own = key.apply(item);
      if (group == null || !Objects.equals(own, last)) { // most items are like the one before
        group = groups.computeIfAbsent(own, k -> new ArrayList<>());
        last = own;
      }
      group.add(item);
    }
    return groups;
  }

  public static <K, T> void add(Map<K, List<T>> groups, K key, T item) {
    groups.computeIfAbsent(key, k -> new ArrayList<>()).add(item);
  }
}
