package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.plan.PlanLog;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.RemoveHook;
import org.testgraph.internal.store.Store;

/** Gives the entities that the application removes itself the rules of {@code remove}. */
public final class PreRemovePlanner implements RemoveHook {
  /** The objects of the plans that are running, whose callbacks must not start another. */
  private final Set<Object> running = Identity.set();

  /** The removed objects whose plain keys are left for the flush. */
  private final List<Object> waiting = new ArrayList<>();

  @Override
  public Changes beforeRemove(Store store, List<Object> roots) {
    if (running.containsAll(roots)) {
      return Changes.NONE;
    }
    for (Object root : roots) {
      // The provider cascades to what the entity shows, so the plan must go by the same.
      for (Association association : store.model().typeOf(root).associations()) {
        if (association.is(Flag.CASCADE_REMOVE)) {
          association.slot().targets(root);
        }
      }
    }
    return run(store, roots, announced -> planAtRemove(store, roots, announced));
  }

  private Removal planAtRemove(Store store, List<Object> roots, Set<Object> announced) {
    RemoveRequest request = request(store, roots);
    Removal removal = new Removal(store, request, true);
    if (!removal.waitsForCallbacks(announced)) {
      removal.refuseIfBlocked();
    }
    if (!removal.goesBeyondMapping()) {
      removal.load();
      if (store.isolation().hasSnapshot()) {
        // Seeing past the snapshot takes locks, which can wait until the flush.
        waiting.addAll(removal.objects());
      }
      return removal;
    }
    // Until the flush, the application can move a plain key or undo the removal.
    // The schema's keys may then take along the rows that block by the mapping alone.
    Removal mapped = new Removal(store, request.byMappingAlone(), true).load();
    waiting.addAll(mapped.objects());
    return mapped;
  }

  @Override
  public Changes beforeFlush(Store store) {
    List<Object> roots =
        waiting.stream().filter(store.context()::isRemoved).filter(Identity.set()::add).toList();
    Set<Row> takenBack =
        waiting.stream()
            .filter(each -> store.context().contains(each) && !store.context().isRemoved(each))
            .map(store::rowOf)
            .collect(Collectors.toSet());
    waiting.clear();
    Function<Set<Object>, Removal> planner =
        announced -> {
          Removal removal = new Removal(store, request(store, roots).sparing(takenBack), true);
          removal.refuseIfBlocked();
          return removal.load();
        };
    return roots.isEmpty()
        ? Changes.NONE
        : store.isolation().forPlanning(() -> run(store, roots, planner));
  }

  private static RemoveRequest request(Store store, List<Object> roots) {
    return new RemoveRequest(
        roots.stream().map(store::rowOf).toList(), Rules.NONE, false, RemoveRequest.Extent.BY_ID);
  }

  /** Calls {@code planner} with the objects whose callbacks have run, until a plan holds. */
  private Changes run(Store store, List<Object> roots, Function<Set<Object>, Removal> planner) {
    Set<Object> announced = Identity.setOf(running);
    announced.addAll(roots);
    List<Object> entities = new ArrayList<>();
    Removal removal;
    try {
      do {
        removal = planner.apply(announced);
        removal.objects().stream().filter(running::add).forEach(entities::add);
      } while (removal.runCallbacks(announced));
      removal.clearReferences(List.of(), Identity.setOf(roots));
    } finally {
      entities.forEach(running::remove);
    }
    Changes changes = removal.changes();
    PlanLog.log("PreRemoveHook", () -> PlanBuilder.summary(store, changes));
    return changes;
  }
}
