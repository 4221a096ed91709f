package org.testgraph.internal.attribute;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Journal;

/**
 * A reference in each entry of a collection: a map's key, or an association of an embeddable that
 * is the key or the element.
 *
 * @param inner the association in the embeddable, or null if the key is itself the target
 */
public record EntrySlot(Container container, boolean inKey, @Nullable SingleSlot inner)
    implements Slot {
  /** The slot of a map whose keys are entities. */
  public static EntrySlot ofMapKey(Container map) {
    return new EntrySlot(map, /* inKey= */ true, /* inner= */ null);
  }

  @Override
  public boolean isLoaded(Object owner) {
    return container.isLoaded(owner);
  }

  private @Nullable Object part(Entry entry) {
    return inKey ? entry.key() : entry.value();
  }

  public @Nullable Object targetIn(Entry entry) {
    Object part = part(entry);
    return part == null || inner == null ? part : inner.target(part);
  }

  @Override
  public List<Object> targets(Object owner) {
    return container.entries(owner).stream().map(this::targetIn).filter(Objects::nonNull).toList();
  }

  @Override
  public List<Object> loadedTargets(Object owner) {
    // An element that was added to a collection without loading it may refer to anything.
    return isLoaded(owner) || container.deferredAdditions(owner) != null
        ? targets(owner)
        : List.of();
  }

  @Override
  public boolean isNull(Object owner) {
    return container.entries(owner).stream().anyMatch(entry -> targetIn(entry) == null);
  }

  @Override
  public void set(Object owner, @Nullable Object target, Journal journal) {
    for (Entry entry : container.entries(owner)) {
      Object part = part(entry);
      if (inner != null && part != null && inner.target(part) == null) {
        inner.set(part, target, journal);
      }
    }
  }

  @Override
  public void replace(Object owner, Replacement replacement, Journal journal) {
    replace(owner, replacement, /* keepEntries= */ false, journal);
  }

  @Override
  public void replaceInPlace(Object owner, Replacement replacement, Journal journal) {
    replace(owner, replacement, inner != null && !inKey, journal);
  }

  private void replace(
      Object owner, Replacement replacement, boolean keepEntries, Journal journal) {
    if (loadedTargets(owner).stream().allMatch(target -> replacement.of(target) == target)) {
      return;
    }
    List<Entry> entries = new ArrayList<>();
    for (Entry entry : container.entries(owner)) {
      Object target = targetIn(entry);
      Object next = target == null ? null : replacement.of(target);
      if (next == target) {
        entries.add(entry);
      } else if (inner == null && next != null) {
        entries.add(new Entry(next, entry.value()));
      } else if (inner != null && (next != null || keepEntries)) {
        entries.add(withTarget(entry, inner, next, journal));
      }
    }
    container.rewrite(owner, entries, journal);
  }

  private Entry withTarget(
      Entry entry, SingleSlot reference, @Nullable Object target, Journal journal) {
    Object changed = reference.with(requireNonNull(part(entry)), target, journal);
    return inKey ? new Entry(changed, entry.value()) : new Entry(entry.key(), changed);
  }

  @Override
  public void rehash(Object owner) {
    container.rehash(owner, entry -> entry);
  }

  @Override
  public void hashMembers(Object owner) {
    container.hashMembers(owner);
  }
}
