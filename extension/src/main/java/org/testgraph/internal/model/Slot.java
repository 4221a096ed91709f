package org.testgraph.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Journal;

/**
 * Reads and changes one association in objects, as the provider would, and so that its change
 * tracking notices. Members are told apart by identity. Each change is recorded in the journal.
 */
public interface Slot {

  boolean isLoaded(Object owner);

  /** The targets, loaded if need be. */
  List<Object> targets(Object owner);

  /**
   * The targets that are in memory: all targets of a loaded association, or else the targets that
   * were added to it.
   */
  List<Object> loadedTargets(Object owner);

  /** The target of a to-one association, loaded if need be. */
  default @Nullable Object target(Object owner) {
    List<Object> targets = targets(owner);
    return targets.isEmpty() ? null : targets.get(0);
  }

  /** Whether the owner has a null where a target or a collection could be. */
  boolean isNull(Object owner);

  /** Sets a to-one association; in an element collection, in each element where it is null. */
  default void set(Object owner, @Nullable Object target, Journal journal) {
    throw new UnsupportedOperationException("not a to-one association");
  }

  /** Whether {@link #add} can work: a map may have no way to tell a member's key. */
  default boolean canAdd() {
    return true;
  }

  /** Adds members, and returns those that a set or map cannot take until they have their ids. */
  default List<Object> add(Object owner, List<Object> members, Journal journal) {
    throw new UnsupportedOperationException("not a to-many association");
  }

  /**
   * Adds a member to a map that cannot tell its key, under the first free one of the keys; false if
   * none is free.
   */
  default boolean put(Object owner, List<Object> keys, Object member, Journal journal) {
    throw new UnsupportedOperationException("not a map");
  }

  /**
   * Replaces each loaded target. A null replacement drops the target, with the element or map entry
   * that holds it.
   */
  void replace(Object owner, Replacement replacement, Journal journal);

  /** Takes one target out, if it is loaded. */
  default void remove(Object owner, Object target, Journal journal) {
    replace(owner, each -> each == target ? null : each, journal);
  }

  /** As {@link #replace}, but an element of an element collection stays, with null. */
  default void replaceInPlace(Object owner, Replacement replacement, Journal journal) {
    replace(owner, replacement, journal);
  }

  /**
   * Gives {@code to} the replacements of the targets of {@code from}, unless {@code to} has exactly
   * these already.
   */
  default void copy(Object from, Object to, Replacement replacement, Journal journal) {
    throw new UnsupportedOperationException("not a to-many association");
  }

  /** As {@link #copy}, but it only adds; false if a new member would push out another. */
  default boolean addMissing(Object from, Object to, Replacement replacement, Journal journal) {
    throw new UnsupportedOperationException("not a to-many association");
  }

  /** Whether the provider loaded this collection, so that it had every stored member at first. */
  default boolean isProvidersOwn(Object owner) {
    return false;
  }

  /** Whether the collection is a set. */
  default boolean isSet(Object owner) {
    return false;
  }

  /** Lets a set or map find members whose hash codes changed when they got their ids. */
  default void rehash(Object owner) {}

  /** Computes the hash codes that a loaded set or map needs of its members, and changes nothing. */
  default void hashMembers(Object owner) {}

  /** Says what takes a target's place. */
  @FunctionalInterface
  interface Replacement {
    @Nullable Object of(Object target);
  }
}
