package org.testgraph.internal.remove;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.CallbackFailures;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Store;

/** Runs the PreRemove callbacks of a plan's rows, and notices when they outdate the plan. */
final class RemoveCallbacks {
  private final Store store;

  private final RemovePlan plan;
  private @Nullable Map<Row, List<RowLink>> causedBy;

  RemoveCallbacks(Store store, RemovePlan plan) {
    this.store = store;

    this.plan = plan;
  }

  /**
   * Tells whether the plan must be made anew: a callback has written to the database, which would
   * look like another transaction's change, or has taken a row out of a cascade.
   *
   * @param announced the objects whose callbacks have run, which this adds to
   */
  boolean run(Set<Object> announced) {
    if (!plan.checked().isEmpty()) {
      // The other rows' callbacks may mend a row that goes only for a CHECK, so they run first.
      Set<Object> before = Identity.setOf(announced);
      run(announced, new HashSet<>(plan.checked()));
      Stream<Object> added = announced.stream().filter(entity -> !before.contains(entity));
      if (added.map(store.model()::typeOf).anyMatch(store.listening()::hasPreRemove)) {
        return true;
      }
    }
    return run(announced, new HashSet<>());
  }

  /** Runs the callbacks, except for the {@code doubtful} rows and the rows that they lead to. */
  private boolean run(Set<Object> announced, Set<Row> doubtful) {
    Context context = store.context();
    boolean wrote = false;
    for (OldRow each : plan.deleted().values()) {
      Row row = each.row();
      RowLink cause = each.link();
      Object entity = context.find(row);
      if (doubtful.contains(row) || (cause != null && doubtful.contains(otherEnd(cause, row)))) {
        doubtful.add(row);
      } else if (entity != null
          && each.isHeard()
          && context.contains(entity)
          // An earlier callback may have removed it with em.remove, which has run its callbacks.
          && !context.isRemoved(entity)
          && announced.add(entity)) {
        boolean heard = !store.shortcuts().canDeleteById(row.type());
        long cut = heard ? countCutLinks(row) : 0;
        wrote |= announce(entity);
        if (heard && countCutLinks(row) > cut) {
          doubtful.add(row);
        }
      }
    }
    return wrote || !doubtful.isEmpty();
  }

  /** Tells whether the callbacks may have written. A fixture's rows go even if they throw. */
  private boolean announce(Object entity) {
    try {
      return store.context().preRemove(entity);
    } catch (RuntimeException failure) {
      if (plan.request().scope() != Scope.FIXTURE || !CallbackFailures.isOne(failure)) {
        throw failure;
      }
      CallbackFailures.log(store.model().typeOf(entity), failure);
      return true;
    }
  }

  /** How many of the links by which a row takes others along have been cut in memory. */
  private long countCutLinks(Row row) {
    if (causedBy == null) {
      causedBy = new HashMap<>();
      for (OldRow each : plan.deleted().values()) {
        if (each.link() != null) {
          Groups.add(causedBy, otherEnd(each.link(), each.row()), each.link());
        }
      }
    }
    Map<Association, Set<Object>> own = new HashMap<>();
    long cut = 0;
    for (RowLink cause : causedBy.getOrDefault(row, List.of())) {
      Slot slot = cause.association().slot();
      Object owner = store.context().find(cause.link().owner());
      if (owner != null && slot.isLoaded(owner)) {
        Set<Object> targets =
            cause.link().owner().equals(row)
                ? own.computeIfAbsent(cause.association(), a -> Identity.setOf(slot.targets(owner)))
                : Identity.setOf(slot.targets(owner));
        cut += targets.contains(store.context().find(cause.link().target())) ? 0 : 1;
      }
    }
    return cut;
  }

  private static Row otherEnd(RowLink cause, Row row) {
    return cause.link().owner().equals(row) ? cause.link().target() : cause.link().owner();
  }
}
