package org.testgraph.internal.store;

import jakarta.persistence.OptimisticLockException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;

/** Reports that the database is not as a plan saw it. */
public final class Conflicts {
  private Conflicts() {}

  public static OptimisticLockException changed(EntityType type) {
    return new OptimisticLockException(
        "A %s row is no longer as this call read it: another transaction has changed or deleted it. Roll back, and make the call again."
            .formatted(type));
  }

  public static OptimisticLockException relinked(Association association, String id) {
    return new OptimisticLockException(
        "%s of the row with id %s is not as this call or its persistence context read it: another transaction, or a bulk update, has changed it. Roll back, and make the call again on freshly loaded objects."
            .formatted(association, id));
  }

  public static OptimisticLockException newReferrer(Association association) {
    return new OptimisticLockException(
        "Since this call read the referrers of its rows, another transaction has added one by %s, which the database's cascade would delete. Roll back, and make the call again."
            .formatted(association));
  }
}
