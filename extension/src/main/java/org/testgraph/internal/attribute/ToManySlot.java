package org.testgraph.internal.attribute;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;

/** A one-to-many or many-to-many attribute: the members of a collection, or the values of a map. */
public record ToManySlot(Container container) implements Slot {

  @Override
  public boolean isLoaded(Object owner) {
    return container.isLoaded(owner);
  }

  @Override
  public List<Object> targets(Object owner) {
    List<Object> targets = new ArrayList<>(container.members(owner));
    targets.removeIf(Objects::isNull);
    return targets;
  }

  @Override
  public List<Object> loadedTargets(Object owner) {
    return isLoaded(owner)
        ? targets(owner)
        : Objects.requireNonNullElse(container.deferredAdditions(owner), List.of());
  }

  @Override
  public boolean isNull(Object owner) {
    return container.get(owner) == null;
  }

  @Override
  public boolean isSet(Object owner) {
    return container.get(owner) instanceof Set<?>;
  }

  @Override
  public boolean canAdd() {
    return !container.hasOwnKeys();
  }

  @Override
  public List<Object> add(Object owner, List<Object> members, Journal journal) {
    List<Entry> entries = container.entries(owner);
    List<Object> left = new ArrayList<>();
    for (Object member : members) {
      Object key = keyOf(member);
      if (container.isMap() ? key == null : isSet(owner) && !Entry.canHash(member)) {
        left.add(member);
      } else {
        entries.add(new Entry(key, member));
      }
    }
    container
        .rewrite(owner, entries, journal)
        .forEach(entry -> left.add(requireNonNull(entry.value())));
    return left;
  }

  @Override
  public boolean put(Object owner, List<Object> keys, Object member, Journal journal) {
    List<Entry> entries = container.entries(owner);
    for (Object key : keys) {
      if (entries.stream().noneMatch(entry -> isSameKey(entry.key(), key))) {
        entries.add(new Entry(key, member));
        return container.rewrite(owner, entries, journal).isEmpty();
      }
    }
    return false;
  }

  private @Nullable Object keyOf(@Nullable Object member) {
    return member != null && container.isMap() && canAdd() ? container.keyOf(member) : null;
  }

  @Override
  public void replace(Object owner, Replacement replacement, Journal journal) {
    if (loadedTargets(owner).stream().anyMatch(target -> replacement.of(target) != target)) {
      container.rewrite(
          owner, replaced(container.entries(owner), key -> key, replacement), journal);
    }
  }

  @Override
  public void copy(Object from, Object to, Replacement replacement, Journal journal) {
    List<Entry> wanted = replaced(container.entries(from), replacement, replacement);
    List<Entry> present = container.entries(to);

    if (!Entry.areSame(
        wanted,
        present,
        container.isOrdered(),
        (one, other) -> one.value() == other.value() && isSameKey(one.key(), other.key()))) {
      container.rewrite(to, wanted, journal);
    }
  }

  @Override
  public boolean addMissing(Object from, Object to, Replacement replacement, Journal journal) {
    List<Entry> wanted = replaced(container.entries(from), replacement, replacement);
    if (wanted.isEmpty()) {
      return true;
    }
    List<Entry> entries = container.entries(to);
    Set<Object> members = Identity.setOf(targets(to));
    List<Entry> missing = wanted.stream().filter(entry -> members.add(entry.value())).toList();
    entries.addAll(missing);
    return missing.isEmpty() || container.rewrite(to, entries, journal).isEmpty();
  }

  @Override
  public boolean isProvidersOwn(Object owner) {
    return container.isProvidersOwn(owner);
  }

  private boolean isSameKey(@Nullable Object one, @Nullable Object other) {
    if (one == other || one == null) {
      return one == other;
    }
    return !container.isEntity(one) && one.equals(other);
  }

  private static List<Entry> replaced(List<Entry> entries, Replacement keys, Replacement values) {
    List<Entry> result = new ArrayList<>();
    for (Entry entry : entries) {
      Object value = entry.value() == null ? null : values.of(entry.value());
      if (value != null) {
        result.add(new Entry(entry.key() == null ? null : keys.of(entry.key()), value));
      }
    }
    return result;
  }

  @Override
  public void rehash(Object owner) {
    container.rehash(
        owner,
        entry -> {
          Object key = keyOf(entry.value());
          return key == null ? entry : new Entry(key, entry.value());
        });
  }

  @Override
  public void hashMembers(Object owner) {
    container.hashMembers(owner);
  }
}
