package org.testgraph.internal.attribute;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;

/** A member of a collection, with its key if it is in a map. */
public record Entry(@Nullable Object key, @Nullable Object value) {
  public static List<Entry> allIn(@Nullable Object container) {
    List<Entry> entries = new ArrayList<>();
    if (container instanceof Map<?, ?> map) {
      map.forEach((key, value) -> entries.add(new Entry(key, value)));
    } else if (container instanceof Collection<?> collection) {
      for (Object value : collection) {
        entries.add(new Entry(null, value));
      }
    }
    return entries;
  }

  @SuppressWarnings("unchecked") // the mapping vouches for the types of keys and members
  public static List<Entry> fill(Object container, List<Entry> entries) {
    List<Entry> left = new ArrayList<>();
    if (container instanceof Map<?, ?> any) {
      Map<Object, Object> map = (Map<Object, Object>) any;
      map.clear();
      for (Entry entry : entries) {
        if (map.putIfAbsent(entry.key, entry.value) != null) {
          left.add(entry);
        }
      }
    } else {
      Collection<Object> collection = (Collection<Object>) container;
      collection.clear();
      for (Entry entry : entries) {
        if (!collection.add(entry.value)) {
          left.add(entry);
        }
      }
    }
    return left;
  }

  /** Lets the journal put back what a value holds now, if it is a collection or a map. */
  public static void backUp(@Nullable Object value, Journal journal) {
    if (value instanceof Collection<?> || value instanceof Map<?, ?>) {
      List<Entry> before = allIn(value);
      journal.onUndo(
          () -> {
            if (!areSame(
                before,
                allIn(value),
                true,
                (one, other) -> one.key == other.key && one.value == other.value)) {
              fill(value, before);
            }
          });
    }
  }

  /**
   * A new object's hash code may need a value that only the insert gives, such as an id. This tells
   * whether the hash code can be computed yet.
   */
  @SuppressWarnings("ReturnValueIgnored") // what matters is that the call returns
  public static boolean canHash(Object member) {
    try {
      member.hashCode();
      return true;
    } catch (NullPointerException incomplete) {
      return false;
    }
  }

  /** Whether two lists have the same entries, as {@code same} compares them. */
  public static boolean areSame(
      List<Entry> one, List<Entry> other, boolean ordered, BiPredicate<Entry, Entry> same) {
    if (one.size() != other.size()) {
      return false;
    }
    // The search runs from the end, so that lists in the same order take one step for each entry.
    List<Entry> unmatched = new ArrayList<>(other);
    for (int i = one.size() - 1; i >= 0; i--) {
      int match = i;
      while (match >= 0 && !same.test(one.get(i), unmatched.get(match))) {
        match = ordered ? -1 : match - 1;
      }
      if (match < 0) {
        return false;
      }
      unmatched.remove(match);
    }
    return true;
  }

  /** Whether a set or map finds each of these entries under their current hash codes. */
  public static boolean areFindable(Object container, List<Entry> entries) {
    return entries.stream()
        .allMatch(
            entry ->
                container instanceof Map<?, ?> map
                    ? map.get(entry.key) == entry.value
                    : ((Set<?>) container).contains(entry.value));
  }
}
