package org.testgraph.internal.eclipselink.attribute;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.changetracking.CollectionChangeTracker;
import org.eclipse.persistence.indirection.IndirectCollection;
import org.eclipse.persistence.indirection.IndirectContainer;
import org.eclipse.persistence.internal.indirection.DatabaseValueHolder;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Journal;

/** Reads and rewrites the collection or map in one attribute, as a list of entries. */
public record CollectionAttribute(MappedAttribute attribute) {

  /** A member, with its key if it is in a map. */
  public record Entry(@Nullable Object key, @Nullable Object value) {}

  /** Whether two lists have the same entries, as {@code same} compares them. */
  static boolean areSame(
      List<Entry> one, List<Entry> other, boolean ordered, BiPredicate<Entry, Entry> same) {
    if (one.size() != other.size()) {
      return false;
    }
    // From the end, so that lists in the same order take one step for each entry.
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

  public CollectionMapping mapping() {
    return (CollectionMapping) attribute.mapping();
  }

  boolean isMap() {
    return mapping().getContainerPolicy().isMapPolicy();
  }

  /** Weaving also puts a lazy collection into a new object, but with no query behind it. */
  public boolean isProvidersOwn(Object entity) {
    return attribute.raw(entity) instanceof IndirectContainer<?> lazy
        && (!mapping().usesIndirection()
            || lazy.getValueHolder() instanceof DatabaseValueHolder<?>);
  }

  /** The collection or map, perhaps a lazy one that is not loaded yet. */
  public @Nullable Object get(Object entity) {
    FieldAccess.fetch(entity, attribute.top());
    Object site = attribute.site(entity);
    return site == null ? null : FieldAccess.value(mapping(), site);
  }

  /** The entries, loaded if need be. */
  public List<Entry> entries(Object entity) {
    return entriesOf(get(entity));
  }

  public static List<Entry> entriesOf(@Nullable Object container) {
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

  /** Makes the attribute hold these entries, and returns those that a set or map would not take. */
  public List<Entry> rewrite(Object entity, List<Entry> entries, Journal journal) {
    if (attribute.isInRecord()) {
      Object replacement = newContainer(true);
      List<Entry> left = fill(replacement, entries);
      attribute.write(entity, replacement, journal);
      return left;
    }
    Object site = attribute.makeSite(entity, journal);
    if (site != entity && FieldAccess.listener(site) != null) {
      startTracking(site, journal);
    }
    Object container = FieldAccess.value(mapping(), site);
    // A getter that hands out copies shows itself by giving another object each time.
    if (container != null && container == FieldAccess.value(mapping(), site)) {
      List<Entry> before = entriesOf(container);
      FieldAccess.touch(entity, journal);
      try {
        List<Entry> left = refill(site, container, entries);
        journal.onUndo(() -> refill(site, container, before));
        return left;
      } catch (UnsupportedOperationException unmodifiable) { // It is replaced below.
      } catch (StackOverflowError endlessHash) {
        refill(site, container, before);
        throw endlessHash;
      }
    }
    Object replacement = newContainer(FieldAccess.listener(site) == null);
    List<Entry> left = fill(replacement, entries);
    FieldAccess.write(entity, site, mapping(), replacement, journal);
    return left;
  }

  /** Changes the contents behind the back of a lazy collection, then reports it as one change. */
  private List<Entry> refill(Object site, Object container, List<Entry> entries) {
    boolean tracked = FieldAccess.listener(site) != null;
    // Change tracking loses positions, keys and changes in an embeddable unless told of each step.
    if (tracked
        && container instanceof IndirectCollection<?, ?>
        && (isMap() || mapping().getListOrderField() != null || !attribute.path().isEmpty())) {

      return TrackedCollections.rewrite(container, entries);
    }
    Object before = tracked ? mapping().getContainerPolicy().cloneFor(container) : null;
    List<Entry> left = fill(delegate(container), entries);
    FieldAccess.announce(site, mapping(), before, container);
    return left;
  }

  /** Puts the same members in again, under today's hash codes and keys. Nothing needs telling. */
  void rehash(Object entity, UnaryOperator<Entry> rekey) {
    Object container = attribute.raw(entity);
    if (!(container instanceof Set<?> || container instanceof Map<?, ?>)
        || !attribute.isLoaded(entity)) {
      return;
    }
    List<Entry> entries = entriesOf(container).stream().map(rekey).toList();
    boolean findable =
        entries.stream()
            .allMatch(
                entry ->
                    container instanceof Map<?, ?> map
                        ? map.get(entry.key) == entry.value
                        : ((Set<?>) container).contains(entry.value));
    if (!findable) {
      try {
        fill(delegate(container), entries);
      } catch (UnsupportedOperationException unmodifiable) {
        rewrite(entity, entries, new Journal());
      }
    }
  }

  @SuppressWarnings("ReturnValueIgnored") // what matters is that each call returns
  void hashMembers(Object entity) {
    Object container = attribute.raw(entity);
    if (container instanceof Set<?> members && attribute.isLoaded(entity)) {
      members.forEach(Objects::hashCode);
    } else if (container instanceof Map<?, ?> map && attribute.isLoaded(entity)) {
      map.keySet().forEach(Objects::hashCode);
    }
  }

  /** EclipseLink tracks a woven embeddable's attributes, but not its collections' contents. */
  private void startTracking(Object site, Journal journal) {
    Object held = FieldAccess.value(mapping(), site);
    Object container = held instanceof CollectionChangeTracker ? held : newContainer(false);
    if (container instanceof CollectionChangeTracker tracker) {
      if (container != held) {
        fill(container, entriesOf(held));
        mapping().setAttributeValueInObject(site, container);
        journal.onUndo(() -> mapping().setAttributeValueInObject(site, held));
      }
      tracker.setTrackedAttributeName(mapping().getAttributeName());
      tracker._persistence_setPropertyChangeListener(FieldAccess.listener(site));
    }
  }

  public Object newContainer(boolean plain) {
    Class<?> declared = mapping().getAttributeAccessor().getAttributeClass();
    return Stream.of(new ArrayList<>(), new LinkedHashSet<>(), new LinkedHashMap<>())
        .filter(candidate -> plain && declared != null && declared.isInstance(candidate))
        .map(Object.class::cast)
        .findFirst()
        .orElseGet(() -> mapping().getContainerPolicy().containerInstance());
  }

  private static Object delegate(Object container) {
    return container instanceof IndirectCollection<?, ?> lazy
        ? lazy.getDelegateObject()
        : container;
  }

  @SuppressWarnings("unchecked") // the mapping vouches for the types of keys and members
  static List<Entry> fill(Object container, List<Entry> entries) {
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
}
