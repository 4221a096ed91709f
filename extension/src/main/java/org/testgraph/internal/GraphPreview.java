package org.testgraph.internal;

import java.util.List;
import java.util.function.Function;
import org.testgraph.Plan;
import org.testgraph.Preview;
import org.testgraph.internal.persist.PersistPlanner;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.plan.PlanLog;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.SplitPlan;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Store;

/** Runs the planners, and summarises their changes in place of writing them. */
record GraphPreview(EntityManagerSource source, Settings settings) implements Preview {

  @Override
  public Plan persist(Object root) {
    Arguments.present(root, "root");
    return summary("persist", store -> PersistPlanner.preview(store, settings.ignored(), root));
  }

  @Override
  public Plan remove(Object entity) {
    return removal("remove", entity, false);
  }

  @Override
  public Plan purge(Object entity) {
    return removal("purge", entity, true);
  }

  private Plan removal(String operation, Object entity, boolean purge) {
    List<Object> roots = List.of(Arguments.present(entity, "entity"));
    return summary(
        operation,
        store -> SplitPlan.preview(store, RemoveRequest.of(store, roots, settings.rules(), purge)));
  }

  private Plan summary(String operation, Function<Store, Changes> planner) {
    Plan plan =
        CallRunner.read(
            "preview", source, store -> PlanBuilder.summary(store, planner.apply(store)));
    PlanLog.log("preview of " + operation, () -> plan);
    return plan;
  }
}
