package org.testgraph.internal.remove;

import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.store.Store;

/** Tells from the types alone which links a purge follows to further rows that it deletes. */
public final class PurgeReach {
  private final Store store;
  private final Rules rules;
  private final LinkRules linkRules;

  public PurgeReach(Store store, Rules rules) {
    this.store = store;
    this.rules = rules;
    linkRules = new LinkRules(store, RemoveRequest.of(store, List.of(), rules, /* purge= */ true));
  }

  /** Whether the owner of a link goes when its target does. */
  public boolean takesOwner(Association link, EntityType owner, EntityType target) {
    boolean canLose = link.storage() == Storage.ENTRY || store.schema().canLoseTarget(link);
    // A filtered collection counts too: the purge takes the members that it shows.
    Association cascading =
        target.inversesOf(link, owner).stream()
            .filter(inverse -> inverse.is(Flag.CASCADE_REMOVE))
            .findAny()
            .orElse(null);
    return linkRules.takesOwner(rules.find(owner, link), cascading, canLose)
        || (link.storage() == Storage.COLUMN
            && store.schema().databaseCascades(target).contains(link));
  }

  /** Whether the target of a link goes when its owner does. */
  public boolean takesTarget(Association link, EntityType owner) {
    return linkRules.takesMember(link, link.is(Flag.CASCADE_REMOVE))
        || (link.storage() == Storage.TARGET_COLUMN
            && store.schema().databaseCascades(owner).contains(link));
  }
}
