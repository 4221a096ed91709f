package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Store;

/**
 * Loads the rows of a plan that must go through the provider, and leaves the others to be changed
 * by id.
 *
 * @param loadAll whether every row must, because nothing may be written yet
 */
record RemovalLoader(Store store, RemovePlan plan, boolean loadAll) {
  /** Loads the deleted rows that need it. */
  void loadDeleted() {
    List<Row> rows =
        plan.deleted().stream()
            .filter(
                row -> row.isStored() && (!store.shortcuts().canDeleteById(row.type()) || loadAll))
            .toList();
    Map<Row, Object> loaded = store.loader().load(rows, true);
    for (Row row : rows) {
      Object entity = loaded.get(row);
      if (entity == null && row.wasRead() && !plan.request().erased().contains(row)) {
        throw Conflicts.changed(row.type());
      }
      if (entity != null && store.shortcuts().keepsLastState(row.type())) {
        loadMembers(entity, row.type());
      }
    }
  }

  /** The flush compares such an object with its row, and so loads what it holds in any case. */
  private void loadMembers(Object entity, EntityType type) {
    for (Association association : type.associations()) {
      if (association.is(Flag.ORPHAN_REMOVAL) || association.storage() == Storage.TARGET_COLUMN) {
        store.context().bypassCache(entity, association);
        association.slot().targets(entity);
      }
    }
  }

  /** Loads the rows that lose a link and need it, with the associations that show those links. */
  void loadReferrers() {
    List<Row> rows = new ArrayList<>();
    plan.unlinked()
        .forEach(
            (association, links) ->
                links.forEach(
                    link -> {
                      if (!canUnlinkById(store, association, link.owner().type()) || loadAll) {
                        rows.add(link.owner());
                      }
                    }));
    plan.shown()
        .forEach(
            (inverse, links) ->
                links.forEach(
                    link -> {
                      if (inverse.is(Flag.ORDERED)) {
                        rows.add(link.owner());
                      }
                    }));
    plan.released()
        .forEach(
            (association, links) ->
                links.forEach(
                    link -> {
                      if (association.storage() == Storage.TARGET_COLUMN) {
                        rows.add(link.owner());
                        rows.add(link.target());
                      }
                    }));
    store.loader().load(rows.stream().filter(Row::isStored).distinct().toList(), true);
    // Loading an association can bring in further referrers, which then need theirs loaded.
    boolean loaded = true;
    while (loaded) {
      loaded = loadAssociations(plan.unlinked(), association -> true);
      loaded |= loadAssociations(plan.shown(), inverse -> inverse.is(Flag.ORDERED));
      loaded |=
          loadAssociations(
              plan.released(), association -> association.storage() == Storage.TARGET_COLUMN);
    }
    showMissedLinks();
  }

  /**
   * The provider nulls a foreign key only if its object shows the link, so a stale one catches up.
   * Even one that was loaded since the plan can be stale, if it came from a partly filled cache.
   */
  private void showMissedLinks() {
    noteMissedLinks();
    for (StoredLink missed : plan.unshown()) {
      Association association = missed.association();
      Object owner = store.context().find(missed.link().owner());
      if (owner != null
          && association.storage() == Storage.COLUMN
          && !store.shortcuts().canUpdateById(missed.link().owner().type())) {
        store
            .loader()
            .load(List.of(missed.link().target()), true)
            .values()
            .forEach(target -> store.context().catchUp(owner, association, target));
      }
    }
  }

  /** Notes the foreign keys that are null in their objects, with no change for a flush to write. */
  void noteMissedLinks() {
    for (Map.Entry<Association, List<Link>> lost : plan.unlinked().entrySet()) {
      Association association = lost.getKey();
      for (Link link :
          association.storage() == Storage.COLUMN ? lost.getValue() : List.<Link>of()) {
        Object owner = link.target().isStored() ? store.context().find(link.owner()) : null;
        if (owner != null
            && association.slot().target(owner) == null
            && !store.context().hasUnflushedChange(owner, association)) {
          plan.unshown().add(new StoredLink(association, link));
        }
      }
    }
  }

  static boolean canUnlinkById(Store store, Association association, EntityType referrer) {
    return store.shortcuts().canUpdateById(referrer)
        && store.shortcuts().canWriteById(association)
        && association.storage() != Storage.ENTRY
        && !association.is(Flag.ORDERED);
  }

  private boolean loadAssociations(
      Map<Association, List<Link>> links, Predicate<Association> wanted) {
    boolean loaded = false;
    for (Map.Entry<Association, List<Link>> entry : links.entrySet()) {
      Slot slot = entry.getKey().slot();
      for (Link link : wanted.test(entry.getKey()) ? entry.getValue() : List.<Link>of()) {
        Object owner = store.context().find(link.owner());
        if (owner != null && !slot.isLoaded(owner)) {
          store.context().bypassCache(owner, entry.getKey());
          slot.targets(owner);
          loaded = true;
        }
      }
    }
    return loaded;
  }
}
