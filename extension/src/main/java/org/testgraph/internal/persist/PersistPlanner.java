package org.testgraph.internal.persist;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Preparation;
import org.testgraph.internal.store.Store;

/** Reads a graph into a plan for saving it, or refuses it. It changes no object. */
public final class PersistPlanner {
  private PersistPlanner() {}

  /** A graph that can be saved, and the order of its inserts. */
  record PersistPlan(Graph graph, GraphChecks checks, InsertOrder order) {}

  /** {@code made} are the links of plain keys whose values are yet to be copied. */
  static PersistPlan plan(
      Graph graph, Collection<?> roots, Collection<?> others, List<ObjectLink> made) {
    try {
      PersistPlan plan = attempt(graph, roots, others, made);
      if (!plan.graph.hasLoadedProxy()) {
        return plan;
      }
    } catch (GraphException refusal) {
      if (!graph.hasLoadedProxy()) {
        throw refusal;
      }
    }
    return plan(graph.anew(), roots, others, made);
  }

  private static PersistPlan attempt(
      Graph graph, Collection<?> roots, Collection<?> others, List<ObjectLink> made) {
    new GraphWalk(graph).walk(roots, others);
    new DoubleMappedKeys(graph).reconcile();
    new OwningSides(graph).followInverseSides();
    new SharedColumns(graph).reconcile();
    new InverseSides(graph).followOwningSides();
    List<Object> beyond = new PlainKeyLinks(graph).link(made);
    if (!beyond.isEmpty()) {
      beyond.addAll(others);
      return plan(graph.anew(), roots, beyond, made);
    }
    GraphChecks checks = new GraphChecks(graph);
    checks.check();
    return new PersistPlan(graph, checks, InsertOrder.of(graph));
  }

  public static Changes preview(Store store, Ignored ignored, Object root) {
    PersistPlan plan =
        plan(new Graph(store, ignored, Set.of()), List.of(root), List.of(), List.of());
    return Changes.saving(Preparation.NONE, InsertSteps.of(plan, Set.of()));
  }
}
