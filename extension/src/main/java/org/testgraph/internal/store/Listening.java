package org.testgraph.internal.store;

import org.testgraph.internal.model.EntityType;

/** Tells which code of the application's runs around a write: callbacks, and listeners too. */
public interface Listening {
  /** Whether the application's code runs when an object of the type is persisted. */
  default boolean hasPrePersist(EntityType type) {
    return type.has(EntityType.Trait.PERSIST_CALLBACKS);
  }

  /** Whether the application's code can change an object before its update. */
  boolean hasPreUpdate(EntityType type);

  /** Whether the application's code runs before a removal. TestGraph's hook does not count. */
  boolean hasPreRemove(EntityType type);

  /** Whether the application's code may read the collections of an object whose row has gone. */
  default boolean isReadAfterDelete(EntityType type) {
    return false;
  }
}
