package org.testgraph.internal.merge;

import jakarta.persistence.OptimisticLockException;
import java.util.Objects;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.store.Store;

/** Refuses an aggregate that somebody else has changed since it was read. */
final class VersionCheck {
  private VersionCheck() {}

  /** A member rebuilt from a DTO need not state its version; the root must. */
  static void check(Store store, Part part, boolean isRoot) {
    Attribute version = part.type().version();
    if (version == null || !(part.isCopy() || part.isNew())) {
      return;
    }
    Object stated = version.accessor().get(part.source());
    boolean zero = stated instanceof Number number && number.longValue() == 0;
    boolean mayBeNew =
        part.isNew() && version.javaType().isPrimitive() && !part.type().has(Trait.GENERATED_ID);
    boolean unset =
        stated == null || (zero && (mayBeNew || !part.type().has(Trait.VERSIONS_FROM_ZERO)));
    if (part.isNew()) {
      if (!unset && store.context().keyOf(part.source()) != null) {
        throw stale(store, part, "has version " + stated + ", but its row has been deleted");
      }
      return;
    }
    Object current = version.accessor().get(part.managed());
    if (!Objects.equals(stated, current) && (isRoot || !unset)) {
      throw stale(store, part, "has version " + stated + ", but its row has version " + current);
    }
  }

  private static OptimisticLockException stale(Store store, Part part, String fact) {
    return new OptimisticLockException(
        "The %s with id %s %s. Reload it and make the change again."
            .formatted(part.type(), store.idOf(part.source()), fact),
        null,
        part.source());
  }
}
