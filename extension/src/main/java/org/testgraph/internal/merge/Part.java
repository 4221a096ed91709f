package org.testgraph.internal.merge;

import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.Slot;

/**
 * One entity of an aggregate.
 *
 * @param source the caller's object
 * @param managed the object that will be saved: the source itself if that is managed or new
 * @param isAbove whether every path to it leads up, as a many-to-one does, so that the caller may
 *     not have meant to show all of it
 */
record Part(
    Object source,
    Object managed,
    EntityType type,
    boolean isNew,
    boolean isAbove,
    Ignored ignored) {

  /** The associations by which the aggregate goes on. */
  List<Association> followed() {
    return ignored.isEmpty()
        ? type.associations()
        : type.associations().stream().filter(each -> !ignored.covers(type, each)).toList();
  }

  /** Whether the source says what an association is to hold. */
  boolean states(Association association) {
    Slot slot = association.slot();
    if (association.storage() == Storage.ENTRY
        || association.sameAs() != null
        || ignored.freezes(type, association)
        || !slot.isLoaded(source)) {
      return false;
    }
    if (association.is(Flag.MANY)) {
      return !slot.isNull(source);
    }
    boolean wouldDrop =
        association.storage() == Storage.INVERSE || association.is(Flag.CASCADE_REMOVE);
    return !(isAbove && wouldDrop && slot.target(source) == null);
  }

  /** Whether the source's collection may be incomplete, and so cannot drop a member. */
  boolean onlyAddsTo(Association association) {
    return isAbove && association.is(Flag.MANY) && !association.slot().isProvidersOwn(source);
  }

  boolean isCopy() {
    return source != managed;
  }
}
