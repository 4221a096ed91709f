package org.testgraph.internal.eclipselink.attribute;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.eclipse.persistence.indirection.IndirectCollection;
import org.eclipse.persistence.mappings.AggregateCollectionMapping;
import org.eclipse.persistence.mappings.AggregateObjectMapping;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.CollectionAttribute.Entry;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Slot;

/**
 * A reference in each entry of a collection: a map's key, or an association of an embeddable that
 * is the key or the element.
 *
 * @param inner the association in the embeddable, or null if the key is itself the target
 */
public record EntrySlot(CollectionAttribute container, boolean inKey, @Nullable ToOneSlot inner)
    implements Slot {

  /** The references in the elements and in the keys of a collection or map. */
  public static List<EntrySlot> allOf(MappedAttribute attribute) {
    CollectionAttribute container = new CollectionAttribute(attribute);
    List<EntrySlot> slots = new ArrayList<>();
    for (boolean inKey : List.of(false, true)) {
      DatabaseMapping part = inKey ? attribute.mapKey() : attribute.mapping();
      if (inKey && part instanceof OneToOneMapping) {
        slots.add(new EntrySlot(container, true, null));
      } else if (part instanceof AggregateCollectionMapping
          || part instanceof AggregateObjectMapping) {
        for (MappedAttribute inner : MappedAttribute.of(part.getReferenceDescriptor())) {
          if (inner.mapping() instanceof OneToOneMapping one && one.isForeignKeyRelationship()) {
            slots.add(new EntrySlot(container, inKey, new ToOneSlot(inner)));
          }
        }
      }
    }
    return slots;
  }

  @Override
  public boolean isLoaded(Object owner) {
    return container.attribute().isLoaded(owner);
  }

  private @Nullable Object part(Entry entry) {
    return inKey ? entry.key() : entry.value();
  }

  private @Nullable Object targetIn(Entry entry) {
    Object part = part(entry);
    return part == null || inner == null ? part : inner.target(part);
  }

  @Override
  public List<Object> targets(Object owner) {
    return container.entries(owner).stream().map(this::targetIn).filter(Objects::nonNull).toList();
  }

  @Override
  public List<Object> loadedTargets(Object owner) {
    if (!isLoaded(owner)) {
      // An element that was added to a woven collection without loading it may refer to anything.
      boolean added =
          container.attribute().raw(owner) instanceof IndirectCollection<?, ?> lazy
              && lazy.hasDeferredChanges();
      return added ? targets(owner) : List.of();
    }
    return targets(owner);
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
    replace(owner, replacement, false, journal);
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
      Entry entry, ToOneSlot reference, @Nullable Object target, Journal journal) {
    Object part = requireNonNull(part(entry));
    if (!(part instanceof Record && reference.attribute().path().isEmpty())) {
      reference.set(part, target, journal);
      return entry;
    }
    Object changed =
        RecordCopier.with(
            part.getClass(), part, Collections.singletonMap(reference.attribute().name(), target));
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
