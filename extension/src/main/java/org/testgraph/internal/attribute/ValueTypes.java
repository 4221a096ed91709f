package org.testgraph.internal.attribute;

import org.jspecify.annotations.Nullable;

/**
 * A provider's way to copy and compare basic values, embeddables and references.
 *
 * @param <M> the provider's mapping of a value
 */
public interface ValueTypes<M> {
  /** Returns an entity's managed instance, or else a copy that shares nothing mutable. */
  @Nullable Object copyOf(@Nullable Object value, @Nullable M mapping);

  boolean areEqual(@Nullable Object one, @Nullable Object other, @Nullable M mapping);
}
