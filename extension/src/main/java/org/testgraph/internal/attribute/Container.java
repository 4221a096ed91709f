package org.testgraph.internal.attribute;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;

/** The collection or map in one attribute, read and rewritten as its provider needs. */
public interface Container {
  boolean isMap();

  /** Whether the position of each member is stored. */
  boolean isOrdered();

  boolean isLoaded(Object owner);

  /** Whether the provider loaded this collection, so that it had every stored member at first. */
  boolean isProvidersOwn(Object owner);

  /** The collection or map, perhaps a lazy one that is not loaded yet. */
  @Nullable Object get(Object owner);

  /** The entries, loaded if need be. */
  default List<Entry> entries(Object owner) {
    return Entry.allIn(get(owner));
  }

  /** The members or values, loaded if need be. */
  default Collection<?> members(Object owner) {
    Object held = get(owner);
    return held instanceof Map<?, ?> map
        ? map.values()
        : held == null ? List.of() : (Collection<?>) held;
  }

  /**
   * What was added to a lazy collection without loading it; null if the collection has no deferred
   * edit.
   */
  @Nullable List<Object> deferredAdditions(Object owner);

  /** Makes the attribute hold these entries, and returns those that a set or map would not take. */
  List<Entry> rewrite(Object owner, List<Entry> entries, Journal journal);

  /**
   * Puts the same members in again, under their current hash codes and keys. The provider must not
   * see this as a change.
   */
  void rehash(Object owner, UnaryOperator<Entry> rekey);

  /**
   * Whether this is a map whose keys have columns of their own, and cannot be derived from its
   * values.
   */
  boolean hasOwnKeys();

  /** The key that a map has for a member; null if the key is not known yet. */
  @Nullable Object keyOf(Object member);

  /** Whether a map's key is an entity, whose {@code equals} is not to be called. */
  boolean isEntity(Object key);

  /** Computes the hash codes that a loaded set or map needs, and changes nothing. */
  @SuppressWarnings("ReturnValueIgnored") // what matters is that each call returns
  default void hashMembers(Object owner) {
    Object container = isLoaded(owner) ? get(owner) : null;
    if (container instanceof Set<?> members) {
      members.forEach(Objects::hashCode);
    } else if (container instanceof Map<?, ?> map) {
      map.keySet().forEach(Objects::hashCode);
    }
  }
}
