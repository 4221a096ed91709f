package org.testgraph.internal.persist;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.testgraph.Plan;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.store.Store;

/** Reads a graph into a plan for saving it, or refuses it. It changes no object. */
public final class PersistPlanner {
  private PersistPlanner() {}

  /** A graph that can be saved, and the order of its inserts. */
  record PersistPlan(Graph graph, GraphChecks checks, InsertOrder order) {}

  static PersistPlan plan(Store store, Collection<?> roots, Collection<?> others) {
    Graph graph = new Graph(store);
    new GraphWalk(graph).walk(roots, others);
    new DoubleMappedKeys(graph).reconcile();
    new OwningSides(graph).followInverseSides();
    new SharedColumns(graph).reconcile();
    new InverseSides(graph).followOwningSides();
    GraphChecks checks = new GraphChecks(graph);
    checks.check();
    return new PersistPlan(graph, checks, InsertOrder.of(graph));
  }

  public static Plan preview(Store store, Object root) {
    return summary(
        plan(store, List.of(root), List.of()).graph(), node -> node.state == Node.State.NEW);
  }

  static Plan summary(Graph graph, Predicate<Node> inserted) {
    PlanBuilder builder = new PlanBuilder();
    Map<Node, PlanBuilder.Group> groups = new HashMap<>();
    for (Node node : graph.nodes) {
      if (inserted.test(node)) {
        groups.put(
            node,
            builder.add(Plan.Action.INSERT, node.type, node.via, groups.get(node.from), null));
      }
    }
    return builder.build();
  }
}
