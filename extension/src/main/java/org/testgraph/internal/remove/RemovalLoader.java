package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Shortcuts;
import org.testgraph.internal.store.Step.OldRow;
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
    Shortcuts shortcuts = store.shortcuts();
    List<Row> rows = new ArrayList<>();
    for (OldRow each : plan.deleted().values()) {
      Row row = each.row();
      if (each.isHeard() && row.isStored() && (loadAll || !shortcuts.canDeleteById(row.type()))) {
        rows.add(row);
      }
    }
    Map<Row, Object> loaded = store.loader().load(rows, true);
    for (Row row : rows) {
      Object entity = loaded.get(row);
      if (entity == null && row.wasRead() && !plan.request().erased().contains(row)) {
        throw Conflicts.changed(row.type());
      }
      if (entity != null && store.listening().isReadAfterDelete(row.type())) {
        row.type().associations().stream()
            .filter(each -> each.is(Flag.MANY))
            .forEach(association -> load(entity, association));
      }
      if (entity != null && shortcuts.keepsLastState(row.type())) {
        // The flush compares such an object with its row, and so loads what it holds in any case.
        row.type().associations().stream()
            .filter(each -> each.is(Flag.ORPHAN_REMOVAL) || each.storage() == Storage.TARGET_COLUMN)
            .forEach(association -> load(entity, association));
      }
    }
  }

  /** Loads the rows that lose a link and need it, with the associations that show those links. */
  void loadReferrers() {
    List<RowLink> links = plan.lost();
    Set<Row> rows = new LinkedHashSet<>();
    boolean unheard = plan.request().unheard().all();
    for (RowLink lost : links) {
      Row owner = lost.link().owner();
      if (!store.shortcuts().canUnlinkById(lost.association(), owner.type(), unheard) || loadAll) {
        rows.add(owner);
      }
    }
    for (RowLink shown : plan.shown()) {
      if (shown.association().is(Flag.ORDERED)) {
        rows.add(shown.link().owner());
        links.add(shown);
      }
    }
    for (RowLink released : plan.released()) {
      if (released.association().storage() == Storage.TARGET_COLUMN) {
        rows.addAll(List.of(released.link().owner(), released.link().target()));
        links.add(released);
      }
    }
    rows.removeIf(row -> !row.isStored());
    store.loader().load(rows, true);

    // Loading an association can bring in further referrers, which then need theirs loaded.
    boolean loaded = true;
    while (loaded) {
      loaded = false;
      for (RowLink link : links) {
        Object owner = store.context().find(link.link().owner());
        loaded |= owner != null && load(owner, link.association());
      }
    }
    links.forEach(this::catchUp);
    for (OldRow each : plan.deleted().values()) {
      if (each.link() != null) {
        catchUp(each.link());
      }
    }
  }

  private boolean load(Object owner, Association association) {
    if (association.slot().isLoaded(owner)) {
      return false;
    }
    store.context().bypassCache(owner, association);
    association.slot().targets(owner);
    return true;
  }

  /**
   * The provider nulls a foreign key only if its object shows the link, so a stale object catches
   * up. Even an object that was loaded since the plan is stale if it came from a partly filled
   * cache.
   */
  private void catchUp(RowLink stored) {
    Association association = stored.association();
    LinkEnds link = stored.link();
    boolean mapped = association.storage() == Storage.COLUMN && association.plainKey() == null;
    Object owner = mapped && link.target().isStored() ? store.context().find(link.owner()) : null;
    if (owner != null
        && association.slot().isLoaded(owner)
        && !shows(owner, association, link.target())
        && !store.tracking().hasUnflushedChange(owner, association)
        && !store.shortcuts().canUpdateById(link.owner().type())) {
      for (Object target : store.loader().load(List.of(link.target()), true).values()) {
        store.tracking().catchUp(owner, association, target);
      }
    }
  }

  private boolean shows(Object owner, Association toOne, Row row) {
    Object target = toOne.slot().target(owner);
    return target != null && store.rowOf(target).equals(row);
  }
}
