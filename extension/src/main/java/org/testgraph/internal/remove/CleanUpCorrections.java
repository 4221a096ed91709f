package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Log;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Store;

/**
 * Makes a fixture's clean-up go by the database as it is now. It looks at each plan, reads anew the
 * objects that another transaction has outdated, and corrects the request for the next plan.
 */
final class CleanUpCorrections {

  private final Store store;
  private final Context context;
  private final Set<Row> refreshed = new HashSet<>();
  private final Set<Row> erased = new LinkedHashSet<>();
  private final Set<Row> unheard = new HashSet<>();

  CleanUpCorrections(Store store) {
    this.store = store;
    this.context = store.context();
  }

  RemoveRequest applyTo(RemoveRequest request) {
    return erased.isEmpty() && unheard.isEmpty() ? request : request.erasing(erased, unheard);
  }

  /** Tells whether the plan must be made anew. */
  boolean learnFrom(RemovePlan plan) {
    if (plan.request().scope() != Scope.FIXTURE) {
      return false;
    }
    int known = corrections();
    Row.byType(managedRows(plan)).forEach((type, rows) -> compare(plan, type, rows));
    List<Row> stale = new ArrayList<>(plan.contradicted());
    plan.lost().stream()
        .filter(CleanUpCorrections::rewritesRow)
        .forEach(link -> stale.add(link.referrer()));
    stale.removeIf(row -> !isManaged(row) || (!plan.deleted().containsKey(row) && isEdited(row)));
    stale.forEach(this::refresh);
    if (corrections() == known) {
      eraseNewerBlockers(plan);
    }
    return corrections() > known;
  }

  private int corrections() {
    return refreshed.size() + erased.size() + unheard.size();
  }

  /** Whether an unlink may rewrite the whole row, with no version to reveal stale columns. */
  private static boolean rewritesRow(RowLink lost) {
    return lost.association().storage() == Storage.COLUMN
        && lost.referrer().type().version() == null;
  }

  private List<Row> managedRows(RemovePlan plan) {
    List<Row> rows = new ArrayList<>(plan.deleted().keySet());
    rows.addAll(plan.contradicted());
    plan.lost().forEach(link -> rows.add(link.link().owner()));
    plan.released().forEach(link -> rows.add(link.link().target()));
    plan.shown().stream()
        .filter(link -> link.association().is(Flag.ORDERED))
        .forEach(link -> rows.add(link.link().owner()));
    return rows.stream().filter(this::isManaged).distinct().toList();
  }

  private boolean isManaged(Row row) {
    return row.isStored() && context.find(row) != null;
  }

  private void compare(RemovePlan plan, EntityType type, List<Row> rows) {
    Map<Row, Row> stored = new HashMap<>();
    rows.stream().filter(Row::wasRead).forEach(row -> stored.put(row, row));
    List<Row> unread = rows.stream().filter(row -> !row.wasRead()).toList();
    store.reader().existing(unread).forEach(row -> stored.put(row, row));
    store.reader().hidden(unread).forEach(row -> stored.put(row, row));
    Set<Row> visible =
        store.shortcuts().isSoftDeleted(type) && store.shortcuts().hidesRows(type)
            ? store.loader().readAnew(type, Row.keys(rows)).keySet()
            : stored.keySet();
    Set<Row> outdated = store.reader().withOtherVersions(stored.values());
    for (Row row : rows) {
      boolean goes = plan.deleted().containsKey(row);
      if (!stored.containsKey(row)) {
        forget(row);
      } else if (goes && !visible.contains(row)) {
        // The row has been flagged, and its callbacks ran at that time.
        erased.add(row);
        unheard.add(row);
      } else if (outdated.contains(row)
          || (goes && !store.shortcuts().canNullAhead(type) && !refreshed.contains(row))) {
        catchUp(row, goes);
      }
    }
  }

  private void catchUp(Row row, boolean goes) {
    if (refreshed.contains(row)) {
      // The provider reads an older snapshot than its delete would find.
      if (goes) {
        unheard.add(row);
      }
      return;
    }
    if (!goes && isEdited(row)) {
      Log.LOGGER.log(
          System.Logger.Level.WARNING,
          "A fixture drops the unflushed changes of the {0} with id {1}, because another"
              + " transaction has changed that row.",
          row.type(),
          context.describe(row));
    }
    refresh(row);
  }

  private void refresh(Row row) {
    if (refreshed.add(row) && context.find(row) != null) {
      store.evict(row);
      store.loader().refreshAlone(row);
    }
  }

  /** Detaches the object of a row that is gone, and reads anew the objects that refer to it. */
  private void forget(Row row) {
    Object gone = context.find(row);
    if (gone == null || context.isRemoved(gone) || !refreshed.add(row)) {
      return;
    }
    List<Association> referrers = row.type().referrers();
    List<Row> holders = new ArrayList<>();
    ObjectsInMemory objects = new ObjectsInMemory(store, List.of());
    for (Map.Entry<EntityType, List<Object>> ofType : objects.having(referrers).entrySet()) {
      for (Object object : ofType.getValue()) {
        if (referrers.stream()
            .filter(ofType.getKey()::declaresOrInherits)
            .flatMap(link -> link.slot().loadedTargets(object).stream())
            .anyMatch(target -> target == gone)) {
          holders.add(store.rowOf(object));
        }
      }
    }
    holders.removeIf(holder -> !holder.isStored());
    store.evict(row);
    context.detach(gone);
    Set<Row> there = new HashSet<>(store.reader().existing(holders));
    for (Row holder : holders) {
      if (there.contains(holder)) {
        refresh(holder);
      } else {
        forget(holder);
      }
    }
  }

  private boolean isEdited(Row row) {
    Object entity = context.find(row);
    return entity != null && store.tracking().isChanged(entity);
  }

  /** Erases the newer rows that block because they are only flagged, or a later save names them. */
  private void eraseNewerBlockers(RemovePlan plan) {
    for (Changes.Blocker blocker : plan.blockers()) {
      if (blocker instanceof Changes.BlockingRow each
          && (!each.hidden() || store.shortcuts().isSoftDeleted(each.row().type()))
          && each.row().isStored()
          && plan.request().spared().isNewer(each.row())
          && plan.request().rules().find(each.row().type(), each.via()) != RemoveAction.RESTRICT) {
        erased.add(each.row());
      }
    }
  }
}
