package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.plan.PlanLog;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Context;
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
    RemoveRequest request = request(store, roots);
    Removal removal = plan(store, request);
    if (removal.goesBeyondMapping()) {
      // Until the flush, the application can point a plain key elsewhere, or take the removal back.
      removal = plan(store, request.byMappingAlone());
      waiting.addAll(removal.objects());
    }
    return run(store, removal, roots);
  }

  @Override
  public Changes beforeFlush(Store store) {
    List<Object> roots = waiting.stream().filter(store.context()::isRemoved).toList();
    Set<Row> takenBack =
        waiting.stream()
            .filter(each -> store.context().contains(each) && !store.context().isRemoved(each))
            .map(store::rowOf)
            .collect(Collectors.toSet());
    waiting.clear();
    return roots.isEmpty()
        ? Changes.NONE
        : run(store, plan(store, request(store, roots).sparing(takenBack)), roots);
  }

  private static Removal plan(Store store, RemoveRequest request) {
    return store.reader().latest(() -> new Removal(store, request, true));
  }

  private static RemoveRequest request(Store store, List<Object> roots) {
    List<Row> rows = new ArrayList<>(roots.size());
    roots.forEach(root -> rows.add(store.rowOf(root)));
    return new RemoveRequest(rows, Rules.NONE, false);
  }

  private Changes run(Store store, Removal removal, List<Object> roots) {
    Set<Object> underWay = Identity.setOf(roots);
    List<Object> entities = removal.objects();
    entities.removeIf(entity -> !running.add(entity));
    try {
      Context context = store.context();
      for (Object entity : entities) {
        // An earlier callback may have removed it with em.remove, which has run its callbacks.
        if (!underWay.contains(entity)
            && context.contains(entity)
            && !context.isRemoved(entity)
            && removal.announces(entity)) {
          context.preRemove(entity);
        }
      }
      removal.clearReferences(List.of(), underWay);
    } finally {
      entities.forEach(running::remove);
    }
    Changes changes = removal.changes();
    PlanLog.log("PreRemoveHook", () -> PlanBuilder.summary(store, changes));
    return changes;
  }
}
