package org.testgraph.internal.eclipselink.attribute;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.support.Identity;

/**
 * Rewrites a collection or map through its own methods, in few steps, each of which the collection
 * reports to change tracking.
 */
final class TrackedCollections {
  private TrackedCollections() {}

  /** Returns the entries that a set or map would not take. */
  @SuppressWarnings("unchecked") // the mapping vouches for the types of keys and members
  static List<Entry> rewrite(Object container, List<Entry> entries) {
    if (container instanceof Map<?, ?> map) {
      return rewrite((Map<Object, Object>) map, entries);
    }
    if (container instanceof Set<?> set) {
      return rewrite((Set<Object>) set, entries);
    }
    List<Object> list = (List<Object>) container;
    int kept = 0;
    while (kept < list.size()) {
      if (kept < entries.size() && list.get(kept) == entries.get(kept).value()) {
        kept++;
      } else {
        list.remove(kept);
      }
    }
    entries.subList(kept, entries.size()).forEach(entry -> list.add(entry.value()));
    return List.of();
  }

  private static List<Entry> rewrite(Set<Object> set, List<Entry> entries) {
    Set<Object> wanted = new LinkedHashSet<>();
    List<Entry> left = Entry.fill(wanted, entries);
    Set<Object> members = Identity.setOf(wanted);
    List.copyOf(set).stream().filter(member -> !members.contains(member)).forEach(set::remove);
    wanted.stream().filter(member -> !set.contains(member)).forEach(set::add);
    return left;
  }

  private static List<Entry> rewrite(Map<Object, Object> map, List<Entry> entries) {
    Map<Object, Object> wanted = new LinkedHashMap<>();
    List<Entry> left = Entry.fill(wanted, entries);
    Set<Object> keys = Identity.setOf(wanted.keySet());
    for (Object key : List.copyOf(map.keySet())) {
      if (!keys.contains(key) || wanted.get(key) != map.get(key)) {
        map.remove(key);
      }
    }
    wanted.keySet().stream()
        .filter(key -> !map.containsKey(key))
        .forEach(key -> map.put(key, wanted.get(key)));
    return left;
  }
}
