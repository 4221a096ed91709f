package org.testgraph.internal.remove;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.store.Store;

/** The part of the table of rules that holds for all links between two concrete types. */
final class LinkRules {
  private final Store store;
  private final RemoveRequest request;
  private final Map<Association, Boolean> followsKeys = new HashMap<>();

  LinkRules(Store store, RemoveRequest request) {
    this.store = store;
    this.request = request;
  }

  /** Whether an inverse side can do more than lose a member. */
  boolean hasSay(Association inverse) {
    return inverse.rule() != null
        || !store.schema().canLoseTarget(inverse)
        || request.rules().rules().stream()
            .anyMatch(rule -> rule.attribute().equals(inverse.name()));
  }

  /** The target's association that cascades to the owner of a link, if there is one. */
  @Nullable Association cascadingInverse(
      Association association, EntityType owner, EntityType target) {
    for (Association inverse : target.inversesOf(association, owner)) {
      if (inverse.is(Flag.CASCADE_REMOVE)
          && followsKeys.computeIfAbsent(inverse, store.shortcuts()::followsKeys)) {
        return inverse;
      }
    }
    return null;
  }

  /** Whether the owner of a link goes when its target does. */
  boolean takesOwner(
      @Nullable RemoveAction rule, @Nullable Association cascading, boolean canLose) {
    return rule == null
        ? cascading != null || (request.purge() && !canLose)
        : rule == RemoveAction.CASCADE;
  }

  /** Whether a member goes when its holder does, by a cascade or because it needs that holder. */
  boolean takesMember(Association association, boolean cascades) {
    return cascades || (request.purge() && needsHolder(association));
  }

  boolean needsHolder(Association association) {
    return association.storage() == Storage.TARGET_COLUMN
        && !store.schema().canBeUnlinked(association);
  }

  /** Whether a rule on one of the member's own sides overrules its holder's cascade. */
  boolean isRuledByMember(EntityType member, List<Association> sides) {
    return sides.stream().anyMatch(side -> request.rules().find(member, side) != null);
  }
}
