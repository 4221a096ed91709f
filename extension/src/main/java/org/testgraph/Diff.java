package org.testgraph;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What differed from a {@link Snapshot} when {@link Snapshot#diff} was called. Its {@code
 * toString()} has one line for each changed row, and suits the message of an assertion.
 *
 * <p>Each method that takes a type also takes a supertype of entities, and throws {@link
 * IllegalArgumentException} for a class that no entity has. Those that return entities load them,
 * and throw {@link GraphException} if one has been deleted or restored away since.
 */
public interface Diff {
  /** Returns whether no row has changed, in any table that the snapshot covers. */
  boolean isEmpty();

  /** Returns the new entities as they are now, in the order of their ids. */
  <T> List<T> inserted(Class<T> type);

  /**
   * Returns the older entities whose rows, join rows or elements have changed, as they are now and
   * in the order of their ids.
   */
  <T> List<T> updated(Class<T> type);

  /** Returns the ids of the entities that are gone, in their order. A soft-deleted row counts. */
  List<Object> deleted(Class<?> type);

  /**
   * Returns the changes of one entity by their attributes, with dotted names inside an embeddable.
   * The map is empty if the entity has none.
   */
  Map<String, Change> changes(Object entity);

  /**
   * The two values of one attribute. A basic value is as the attribute has it, a to-one is its
   * target's id, and a join or element table is a list.
   *
   * @param before the value when the snapshot was taken
   * @param after the value when the diff was made
   */
  record Change(@Nullable Object before, @Nullable Object after) {}
}
