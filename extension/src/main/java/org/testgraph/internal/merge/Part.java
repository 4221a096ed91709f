package org.testgraph.internal.merge;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;

/**
 * One entity of an aggregate.
 *
 * @param source the caller's object
 * @param managed the object that will be saved: the source itself if that is managed or new
 */
record Part(Object source, Object managed, EntityType type, boolean isNew) {

  boolean isCopy() {
    return source != managed;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Part part && managed == part.managed;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(managed);
  }

  @Override
  public String toString() {
    return type.toString();
  }
}
