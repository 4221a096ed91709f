package org.testgraph.internal.model.support;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Groups items in the order in which they come. */
public final class Groups {
  private Groups() {}

  public static <K, T> Map<K, List<T>> by(Collection<T> items, Function<T, K> key) {
    Map<K, List<T>> groups = new LinkedHashMap<>();
    items.forEach(item -> add(groups, key.apply(item), item));
    return groups;
  }

  public static <K, T> void add(Map<K, List<T>> groups, K key, T item) {
    groups.computeIfAbsent(key, k -> new ArrayList<>()).add(item);
  }

  /** Splits the items into lists of at most {@code size}. */
  public static <T> List<List<T>> chunks(Collection<T> items, int size) {
    List<T> all = items instanceof List<T> list ? list : List.copyOf(items);
    List<List<T>> chunks = new ArrayList<>();
    for (int start = 0; start < all.size(); start += size) {
      chunks.add(all.subList(start, Math.min(all.size(), start + size)));
    }
    return chunks;
  }

  public static <T> List<T> concat(Collection<T> first, Collection<T> second) {
    List<T> all = new ArrayList<>(first);
    all.addAll(second);
    return all;
  }

  /**
   * Joins the parts of all items. A loop is faster than a stream on the short lists of a small
   * call.
   */
  public static <T, P> List<P> flat(Collection<T> items, Function<T, Collection<P>> parts) {
    List<P> all = new ArrayList<>();
    for (T item : items) {
      all.addAll(parts.apply(item));
    }
    return all;
  }
}
