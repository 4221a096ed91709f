package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.persist.PersistPlanner.PersistPlan;
import org.testgraph.internal.store.Habit;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Saves;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.Cause;
import org.testgraph.internal.store.Step.NewRow;

/** Turns a plan into steps: the inserts, the links that had to wait for them, and the update. */
final class InsertSteps {
  private InsertSteps() {}

  /** {@code announced} are new objects that may count as managed, as their callbacks have run. */
  static Saves of(PersistPlan plan, Set<Object> announced) {
    Graph graph = plan.graph();
    List<Step.SetKey> setKeys = new ArrayList<>();
    List<NewRow> rows = rows(plan, announced);

    boolean recursive = graph.store.has(Habit.FOLLOWS_LINKS_BY_RECURSION);
    Set<Object> walked = Identity.set();
    for (Node node : List.copyOf(graph.nodes)) {
      if (recursive && node.isWalked()) {
        walked.add(node.entity);
      }
      for (Association association : node.savedAssociations()) {
        if (association.is(Flag.LEFT_OUT_OF_INSERT)
            && !association.is(Flag.REQUIRED)
            && !association.is(Flag.NOT_UPDATABLE)
            && association.slot().isLoaded(node.entity)
            && graph.isChanged(node, association)
            && (graph.target(node, association) != null
                || !graph.store.schema().refusesNull(association))) {
          setKeys.add(
              new Step.SetKey(node.entity, association, association.slot().target(node.entity)));
        }
      }
    }
    List<ObjectLink> keys = keys(graph);
    List<ObjectLink> copiedKeys =
        rows.stream()
            .filter(row -> !row.keys().isEmpty())
            .flatMap(row -> row.keys().stream())
            .toList();
    Step.Update update = new Step.Update(walked, recursive && GraphDepth.isGreat(graph), keys);
    List<ObjectLink> cuts = plan.order().cuts().stream().map(NodeLink::ofObjects).toList();
    return new Saves(rows, cuts, setKeys, copiedKeys, update, List.of());
  }

  private static List<NewRow> rows(PersistPlan plan, Set<Object> announced) {
    List<NewRow> rows = new ArrayList<>();
    int found = 0;
    for (Node node : plan.graph().nodes) {
      if (node.state == Node.State.NEW || announced.contains(node.entity)) {
        Cause parent = node.from == null ? null : node.from.cause;
        node.cause = new Cause(found++, parent == null ? Cause.ROOT : parent.number(), node.via);
        // An object that a callback's query has flushed is listed just for the summary.
        if (!node.needsInsert()) {
          rows.add(new NewRow(node.entity, node.cause, List.of(), List.of(), List.of()));
        }
      }
    }
    Map<Node, List<ObjectLink>> cuts = new HashMap<>();
    for (NodeLink cut : plan.order().cuts()) {
      boolean inTarget = cut.association().storage() == Storage.TARGET_COLUMN;
      Groups.add(cuts, inTarget ? cut.target() : cut.owner(), cut.ofObjects());
    }
    for (Node node : plan.order().nodes()) {
      List<ObjectLink> listedBy = new ArrayList<>();
      for (NodeLink link : node.listedBy) {
        if (plan.graph().store.schema().isNeededToInsert(link.association())) {
          listedBy.add(link.ofObjects());
        }
      }
      List<ObjectLink> without = cuts.getOrDefault(node, List.of());
      rows.add(new NewRow(node.entity, node.cause, without, listedBy, node.doubleMappedKeys()));
    }
    return rows;
  }

  /** The foreign keys of the graph that basic attributes map a second time. */
  static List<ObjectLink> keys(Graph graph) {
    List<ObjectLink> keys = new ArrayList<>();
    for (Node node : graph.nodes) {
      List<ObjectLink> own = node.managed == null ? node.doubleMappedKeys() : List.of();
      // A root that was removed is restored, and so is walked like any managed object.
      if (!own.isEmpty() && (node.state == Node.State.MANAGED || !graph.isRemoved(node.entity))) {
        keys.addAll(own);
      }
    }
    return keys;
  }
}
