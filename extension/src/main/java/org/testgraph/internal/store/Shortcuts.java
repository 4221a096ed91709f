package org.testgraph.internal.store;

import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;

/**
 * Tells where work by id, in sets, is proven to be the same as the provider's own. Wherever it is
 * not, the rows are loaded and go through the provider.
 */
public interface Shortcuts {
  boolean canUpdateById(EntityType type);

  boolean canDeleteById(EntityType type);

  /** As {@link #canDeleteById}, but the kind of the version does not matter, as none is checked. */
  boolean canDeleteByCondition(EntityType type);

  /** Whether the caches can let go of all rows of the type at once. */
  default boolean canEvictAll(EntityType type) {
    return true;
  }

  /** Whether a foreign key may be nulled by id, ahead of the provider's own update of its row. */
  boolean canNullAhead(EntityType type);

  /** Whether the provider's delete may leave the row in its table. */
  boolean isSoftDeleted(EntityType type);

  /** Whether what a row holds when it is deleted can be seen later, as in a history table. */
  boolean keepsLastState(EntityType type);

  /** Whether the association's join rows, entries or keys may be taken out by id. */
  boolean canWriteById(Association association);

  /** Whether the association holds just the rows that its keys lead to, which a query can tell. */
  boolean followsKeys(Association association);

  /** Whether a query can read the association's keys, even if it shows just some of their rows. */
  boolean canReadKeys(Association association);

  /** Whether the provider's queries for just this type leave out some of its table's rows. */
  boolean hidesRows(EntityType type);

  /** Whether only the provider can tell if a row exists, and its table cannot. */
  boolean hasOwnFinder(EntityType type);

  /** Whether the rows may be in another database than the one that a statement would reach. */
  boolean isOutOfReach(EntityType type);

  /** Whether a row can lose a link without being loaded. {@code unheard} ignores callbacks. */
  default boolean canUnlinkById(Association association, EntityType referrer, boolean unheard) {
    return (unheard || canUpdateById(referrer))
        && canWriteById(association)
        && association.storage() != Storage.ENTRY
        && !association.is(Flag.ORDERED);
  }

  /** Whether the join rows are only flagged, so that a query for keys finds former links too. */
  default boolean hasFlaggedLinks(Association association) {
    return false;
  }
}
