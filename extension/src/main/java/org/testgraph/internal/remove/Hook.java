package org.testgraph.internal.remove;

import java.util.HashMap;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.plan.PlanLog;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;

/** Gives the entities that the application removes itself the rules of {@code remove}. */
public final class Hook {
  /** The objects of the plans that are running, whose callbacks must not start another. */
  private final Set<Object> running = Identity.set();

  public boolean isRunning(Object entity) {
    return running.contains(entity);
  }

  /** Applies the rules around the entities, in memory, and readies the next flush for them. */
  public void beforeRemove(Store store, List<Object> roots, Flush next) {
    roots.forEach(root -> loadCascades(store, root));
    RemoveRequest request =
        new RemoveRequest(roots.stream().map(store::rowOf).toList(), Rules.NONE, false);
    RemovePlan plan = RemovePlanner.plan(store, request).orRefuse();
    Removal removal = Removal.inMemory(store, plan);
    Set<Object> underWay = Identity.setOf(roots);
    List<Object> entities = removal.load().stream().filter(running::add).toList();
    try {
      for (Object entity : entities) {
        // An earlier callback may have removed it with em.remove, which has run its callbacks.
        if (!underWay.contains(entity)
            && store.context().contains(entity)
            && !store.context().isRemoved(entity)) {
          store.context().announceRemoval(entity);
        }
      }
      Set<Object> kept = Identity.set();
      removal.unlinkAndMark(kept, underWay);
      next.kept().addAll(kept);
    } finally {
      entities.forEach(running::remove);
    }
    removal.expectLinks(next);
    next.deleter(new Deletion(store, null, new HashMap<>(), entity -> true));
    PlanLog.log("PreRemoveHook", plan::summary);
  }

  /** The provider cascades to what the entity shows, so the plan must go by the same. */
  private static void loadCascades(Store store, Object entity) {
    for (Association association : store.model().typeOf(entity).associations()) {
      if (association.is(Association.Flag.CASCADE_REMOVE)) {
        association.slot().targets(entity);
      }
    }
  }
}
