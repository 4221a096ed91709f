package org.testgraph.internal.attribute;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Journal;

/**
 * The slot of a to-one attribute. A provider reads and sets the target, and the rest follows here.
 */
public interface SingleSlot extends Slot {
  @Override
  @Nullable Object target(Object owner);

  @Override
  void set(Object owner, @Nullable Object target, Journal journal);

  /**
   * Sets the target in an embeddable, and returns the embeddable. For a record, it returns a
   * changed copy.
   */
  Object with(Object embeddable, @Nullable Object target, Journal journal);

  @Override
  default List<Object> targets(Object owner) {
    Object target = target(owner);
    return target == null ? List.of() : List.of(target);
  }

  @Override
  default List<Object> loadedTargets(Object owner) {
    return isLoaded(owner) ? targets(owner) : List.of();
  }

  @Override
  default void replace(Object owner, Replacement replacement, Journal journal) {
    for (Object target : loadedTargets(owner)) {
      set(owner, replacement.of(target), journal);
    }
  }
}
