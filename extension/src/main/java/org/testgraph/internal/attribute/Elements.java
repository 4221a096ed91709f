package org.testgraph.internal.attribute;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;

/**
 * Compares and merges an element collection, whose entries count by value.
 *
 * @param <M> the provider's mapping of a value
 * @param keyMapping the mapping of a map's keys, if they have columns of their own
 */
public record Elements<M>(
    Container container, @Nullable M keyMapping, M valueMapping, ValueTypes<M> types) {
  /**
   * Gives {@code to} copies of the entries of {@code from}, unless it has equal entries already.
   */
  public void merge(Object from, Object to, boolean onlyAdd, Journal journal) {
    List<Entry> present = container.entries(to);
    List<Entry> wanted = wanted(from, present, onlyAdd);
    if (!areSame(wanted, present)) {
      container.rewrite(to, wanted, journal);
    }
  }

  /** Whether a merge of {@code from} would change the collection of {@code to}. */
  public boolean wouldChange(Object from, Object to, boolean onlyAdd) {
    List<Entry> present = copyOfEntries(to);
    return !areSame(wanted(from, present, onlyAdd), present);
  }

  public boolean areSame(List<Entry> one, List<Entry> other) {
    return Entry.areSame(
        one, other, container.isOrdered(), (a, b) -> sameKey(a, b) && sameValue(a, b));
  }

  /**
   * The entries that a merge leaves. A stated entry replaces at most one of the present entries.
   */
  private List<Entry> wanted(Object from, List<Entry> present, boolean onlyAdd) {
    List<Entry> stated = copyOfEntries(from);
    if (!onlyAdd || container.isProvidersOwn(from)) {
      return stated;
    }
    List<Entry> wanted = new ArrayList<>(present);
    Set<Integer> taken = new HashSet<>();
    for (Entry entry : stated) {
      IntStream.range(0, present.size())
          .filter(i -> replaces(entry, present.get(i)) && taken.add(i))
          .findFirst()
          .ifPresentOrElse(place -> wanted.set(place, entry), () -> wanted.add(entry));
    }
    return wanted;
  }

  private boolean replaces(Entry stated, Entry present) {
    return container.isMap() ? sameKey(stated, present) : sameValue(stated, present);
  }

  private boolean sameKey(Entry one, Entry other) {
    return types.areEqual(one.key(), other.key(), keyMapping);
  }

  private boolean sameValue(Entry one, Entry other) {
    return types.areEqual(one.value(), other.value(), valueMapping);
  }

  private List<Entry> copyOfEntries(Object owner) {
    return container.entries(owner).stream()
        .map(
            each ->
                new Entry(
                    types.copyOf(each.key(), keyMapping), types.copyOf(each.value(), valueMapping)))
        .toList();
  }
}
