package org.testgraph.internal.hibernate.attribute;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.hibernate.Hibernate;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.mapping.IndexedCollection;
import org.hibernate.mapping.ToOne;
import org.hibernate.mapping.Value;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Container;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.hibernate.internals.CollectionEntries;
import org.testgraph.internal.model.support.Journal;

/**
 * The collection or map in one attribute. Hibernate's wrapper is edited in place, because replacing
 * a wrapper that has orphan removal fails the flush.
 *
 * @param keys gives a member's key, if the collection is a map whose keys are an attribute of its
 *     values
 */
public record CollectionProperty(
    MappedProperty property, @Nullable Function<Object, @Nullable Object> keys)
    implements Container {
  /** For a caller that never derives a map's key from the member. */
  public CollectionProperty(MappedProperty property) {
    this(property, null);
  }

  public org.hibernate.mapping.Collection mapping() {
    return (org.hibernate.mapping.Collection) property.value();
  }

  /** The mapping of a map's keys, if they have columns of their own. */
  public @Nullable Value keyMapping() {
    return hasOwnKeys() ? ((IndexedCollection) mapping()).getIndex() : null;
  }

  @Override
  public boolean isMap() {
    return mapping().isMap();
  }

  @Override
  public boolean isOrdered() {
    return mapping().isIndexed() && !isMap();
  }

  @Override
  public boolean isLoaded(Object owner) {
    return property.isFetched(owner) && Hibernate.isInitialized(get(owner));
  }

  @Override
  public boolean isProvidersOwn(Object owner) {
    return get(owner) instanceof PersistentCollection<?> own
        && own.getRole() != null
        && !own.isDirectlyAccessible();
  }

  @Override
  public @Nullable Object get(Object owner) {
    return property.get(owner);
  }

  @Override
  public List<Entry> entries(Object owner) {
    return resolved(Entry.allIn(get(owner)));
  }

  private static List<Entry> resolved(List<Entry> entries) {
    entries.replaceAll(entry -> new Entry(resolve(entry.key()), resolve(entry.value())));
    return entries;
  }

  private static @Nullable Object resolve(@Nullable Object value) {
    return value == null ? null : HibernateProxies.ALL.resolve(value);
  }

  @Override
  public Collection<?> members(Object owner) {
    List<@Nullable Object> members = new ArrayList<>(Container.super.members(owner));
    members.replaceAll(CollectionProperty::resolve);
    return members;
  }

  /** Takes what the collection holds now as what is stored, so that no flush writes it. */
  public void markUnchanged(Object owner) {
    if (get(owner) instanceof PersistentCollection<?> wrapper) {
      CollectionEntries.markUnchanged(wrapper);
    }
  }

  /** The entries that a wrapper had when it was loaded or last flushed. */
  public static List<Entry> storedEntries(PersistentCollection<?> wrapper) {
    return resolved(snapshotOf(wrapper));
  }

  private static List<Entry> snapshotOf(PersistentCollection<?> wrapper) {
    Object snapshot = wrapper.getStoredSnapshot();
    return Entry.allIn(
        snapshot instanceof Map<?, ?> map && !(wrapper instanceof Map<?, ?>)
            ? map.values()
            : snapshot);
  }

  @Override
  public @Nullable List<Object> deferredAdditions(Object owner) {
    if (!(property.isFetched(owner)
        && get(owner) instanceof PersistentCollection<?> lazy
        && lazy.hasQueuedOperations())) {
      return null;
    }
    List<Object> added = new ArrayList<>();
    lazy.queuedAdditionIterator()
        .forEachRemaining(
            each -> {
              if (each != null) {
                added.add(HibernateProxies.ALL.resolve(each));
              }
            });
    return added;
  }

  @Override
  public List<Entry> rewrite(Object given, List<Entry> entries, Journal journal) {
    Object owner = HibernateProxies.load(given);
    Object held = get(owner);
    if (held != null && held == get(owner)) {
      List<Entry> before = Entry.allIn(held);
      property.touch(owner, journal);
      if (held instanceof PersistentCollection<?> wrapper) {
        boolean dirty = wrapper.isDirty();
        journal.onUndo(
            () -> {
              CollectionEntries.refill(wrapper, before, this::newContainer);
              if (!dirty) {
                wrapper.clearDirty();
              }
            });
        wrapper.dirty();
        return resolved(
            CollectionEntries.refill(wrapper, asHeldBy(wrapper, entries), this::newContainer));
      }
      try {
        List<Entry> left = Entry.fill(held, entries);
        journal.onUndo(() -> Entry.fill(held, before));
        return left;
      } catch (UnsupportedOperationException unmodifiable) { // The collection is replaced below.
      } catch (StackOverflowError endlessHash) {
        Entry.fill(held, before);
        throw endlessHash;
      }
    }
    Object replacement = newContainer();
    List<Entry> left = Entry.fill(replacement, entries);
    property.set(owner, replacement, journal);
    return left;
  }

  /**
   * The entries with the proxies that the wrapper has, or had when it was loaded. Hibernate finds
   * the new members by {@code equals}, which may tell an entity from its proxy. It would then
   * insert the row of a member that has stayed.
   */
  private static List<Entry> asHeldBy(PersistentCollection<?> wrapper, List<Entry> entries) {
    IdentityHashMap<@Nullable Object, @Nullable Object> proxies = new IdentityHashMap<>();
    Stream.concat(Entry.allIn(wrapper).stream(), snapshotOf(wrapper).stream())
        .flatMap(entry -> Stream.of(entry.key(), entry.value()))
        .filter(held -> held != null && HibernateProxies.isProxy(held))
        .forEach(proxy -> proxies.put(resolve(proxy), proxy));
    return proxies.isEmpty()
        ? entries
        : entries.stream()
            .map(
                entry ->
                    new Entry(
                        proxies.getOrDefault(entry.key(), entry.key()),
                        proxies.getOrDefault(entry.value(), entry.value())))
            .toList();
  }

  @Override
  public void rehash(Object owner, UnaryOperator<Entry> rekey) {
    Object held = (isMap() || mapping().isSet()) && isLoaded(owner) ? get(owner) : null;
    if (held instanceof PersistentCollection<?> wrapper) {
      List<Entry> entries = Entry.allIn(held).stream().map(rekey).toList();
      if (!Entry.areFindable(held, entries)) {
        CollectionEntries.refill(wrapper, entries, this::newContainer);
        CollectionEntries.markUnchanged(wrapper);
      }
    }
  }

  @Override
  public boolean hasOwnKeys() {
    return isMap() && keys == null;
  }

  @Override
  public @Nullable Object keyOf(Object member) {
    return requireNonNull(keys).apply(member);
  }

  @Override
  public boolean isEntity(Object key) {
    return isMap() && ((IndexedCollection) mapping()).getIndex() instanceof ToOne;
  }

  /** An empty, plain collection or map that the attribute can hold. */
  @SuppressWarnings("unchecked") // the mapping vouches for the comparator
  public Object newContainer() {
    Comparator<Object> order = (Comparator<Object>) mapping().getComparator();
    if (isMap()) {
      return mapping().isSorted() ? new TreeMap<>(order) : new LinkedHashMap<>();
    }
    if (mapping().isSet()) {
      return mapping().isSorted() ? new TreeSet<>(order) : new LinkedHashSet<>();
    }
    return new ArrayList<>();
  }
}
