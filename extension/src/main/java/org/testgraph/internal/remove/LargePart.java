package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.ByCondition;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.RowSet;
import org.testgraph.internal.store.RowSets.Tally;
import org.testgraph.internal.store.Store;

/**
 * The part of a large removal that goes by conditions. {@link RemovePlanner} plans the rest, and
 * has the last word: if it would keep a row that a condition rests on, the whole removal goes by
 * id.
 */
record LargePart(
    Store store,
    PlainRows plain,
    DeletedSets sets,
    SetWrites writes,
    SingleRows singles,
    ByCondition steps) {
  /** Returns null unless conditions can write more rows than {@code threshold}. */
  static @Nullable SplitPlan plan(Store store, RemoveRequest request, int threshold) {
    PlainRows plain = new PlainRows(store, request);
    DeletedSets sets = new DeletedSets(store, request, plain);
    Set<EntityType> byId = new HashSet<>();
    while (true) {
      try {
        SetWrites writes = new SetWrites(store, plain, sets, byId);
        SplitPlan plan =
            writes.written().isEmpty() ? null : attempt(store, request, plain, sets, writes);
        return plan != null && requireNonNull(plan.large()).steps.count() > threshold ? plan : null;
      } catch (NeedsIds needed) {
        if (!byId.add(needed.hierarchy)) {
          return null;
        }
      }
    }
  }

  private static @Nullable SplitPlan attempt(
      Store store, RemoveRequest request, PlainRows plain, DeletedSets sets, SetWrites writes) {
    SingleRows singles = new SingleRows(store, plain, sets, writes);
    RemovePlan rest;
    Set<Row> touched;
    do {
      rest = RemovePlanner.plan(store, request, singles);
      touched = touchedBy(rest);
    } while (singles.admit(touched));
    if (!rest.deleted().keySet().containsAll(singles.members)
        || rest.blockers().stream().anyMatch(blocker -> mayGoFirst(blocker, plain, writes))) {
      return null;
    }
    ByCondition steps = writes.steps(singles);
    store.model().checkLimit(steps.count() + touched.size());
    return new SplitPlan(rest, new LargePart(store, plain, sets, writes, singles, steps));
  }

  /** The rows that a plan deletes or changes. */
  private static Set<Row> touchedBy(RemovePlan plan) {
    Set<Row> rows = new HashSet<>(plan.deleted().keySet());
    plan.unlinks().forEach(unlink -> unlink.links().forEach(link -> rows.add(unlink.stays(link))));
    return rows;
  }

  /** Whether the blocking rows, which the plan knows only by their table, may go by a condition. */
  private static boolean mayGoFirst(Changes.Blocker blocker, PlainRows plain, SetWrites writes) {
    return blocker instanceof Changes.BlockingTable table
        && Groups.flat(writes.deleted, plain::typesOf).stream()
            .flatMap(
                type ->
                    Stream.concat(
                        type.tables().ids().stream(),
                        type.tables().parts().values().stream().map(ForeignKey::columns)))
            .anyMatch(key -> key.table().name().equalsIgnoreCase(table.key().table().name()));
  }

  /** Whether callbacks or loads have brought rows into memory that a condition was to write. */
  boolean missesObjects() {
    try {
      return singles.admit(singles.inMemory());
    } catch (NeedsIds needed) {
      return true;
    }
  }

  /**
   * Locks the rows that the conditions rest on, from the top. Returns the hierarchy of the first
   * set that has changed since it was counted, if there is one.
   */
  Optional<EntityType> lock() {
    store.beforeWrite().run();
    return writes.toLock().stream()
        .filter(
            set ->
                store.rowSets().lock(sets.selection(set, List.of()))
                    != Tally.sum(sets.talliesOf(set)))
        .findFirst()
        .map(RowSet::type);
  }

  /** Keeps the inverse sides that are not loaded yet from taking deleted members out of a cache. */
  void readyObjects() {
    ObjectsInMemory objects = new ObjectsInMemory(store, List.of());
    for (Association inverse : Groups.flat(writes.deleted, plain::inversesOf)) {
      for (Object holder : Groups.flat(objects.having(List.of(inverse)).values(), each -> each)) {
        if (!inverse.slot().isLoaded(holder)
            && !store.context().isUnsaved(holder)
            && store.context().contains(holder)) {
          store.context().bypassCache(holder, inverse);
        }
      }
    }
  }

  /**
   * Reads anew the objects that the write itself has loaded, perhaps before it changed their rows.
   */
  void afterWrite(Set<Object> before) {
    for (Object entity :
        Groups.flat(writes.written(), hierarchy -> store.context().objectsOf(hierarchy.root()))) {
      if (!before.contains(entity) && store.loader().refresh(store.rowOf(entity)) == null) {
        store.context().detach(entity);
      }
    }
  }
}
