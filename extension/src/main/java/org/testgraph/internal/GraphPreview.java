package org.testgraph.internal;

import java.util.List;
import org.testgraph.Plan;
import org.testgraph.Preview;
import org.testgraph.internal.persist.PersistPlanner;
import org.testgraph.internal.plan.PlanLog;
import org.testgraph.internal.remove.RemovePlanner;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.Rules;

/** Runs the planners, and nothing else. */
record GraphPreview(EntityManagerSource source, Rules rules) implements Preview {

  @Override
  public Plan persist(Object root) {
    Arguments.present(root, "root");
    return logged("persist", CallRunner.read(source, store -> PersistPlanner.preview(store, root)));
  }

  @Override
  public Plan remove(Object entity) {
    return logged("remove", removal(entity, false));
  }

  @Override
  public Plan purge(Object entity) {
    return logged("purge", removal(entity, true));
  }

  private Plan removal(Object entity, boolean purge) {
    List<Object> roots = List.of(Arguments.present(entity, "entity"));
    return CallRunner.read(
        source,
        store -> RemovePlanner.plan(store, RemoveRequest.of(store, roots, rules, purge)).summary());
  }

  private static Plan logged(String operation, Plan plan) {
    PlanLog.log("preview of " + operation, () -> plan);
    return plan;
  }
}
