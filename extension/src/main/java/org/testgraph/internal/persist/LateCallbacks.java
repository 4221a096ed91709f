package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.persist.PersistPlanner.PersistPlan;
import org.testgraph.internal.store.Habit;

/**
 * The new objects whose PrePersist callbacks wait for the insert of an ancestor, because only that
 * gives the ancestor its id. Under {@code em.persist}, those callbacks would see the id.
 */
final class LateCallbacks {
  /** A node, and its nearest ancestors that have no id yet. */
  private record Waiting(Node node, List<Object> ancestors) {}

  private final Graph graph;

  /** In the order of the inserts. */
  private final Map<Row.Unsaved, Waiting> waiting = new LinkedHashMap<>();

  LateCallbacks(PersistPlan plan) {
    graph = plan.graph();
    List<Node> nodes = plan.order().nodes();
    if (graph.store.has(Habit.INSERTS_AT_PERSIST)
        && nodes.stream().anyMatch(LateCallbacks::getsIdFromInsert)
        && nodes.stream().anyMatch(graph::awaitsCallbacks)) {
      find(nodes);
    }
  }

  private static boolean getsIdFromInsert(Node node) {
    return node.type.has(Trait.ID_AFTER_INSERT);
  }

  private void find(List<Node> inOrder) {
    List<NodeLink> keys = new ArrayList<>(graph.owningLinks);
    keys.removeIf(link -> link.association().storage() != Storage.COLUMN || !graph.holds(link));
    Map<Node, List<NodeLink>> parents = Groups.by(keys, NodeLink::owner);
    // For each node so far, the objects that a node below it waits for.
    Map<Node, List<Object>> awaited = new HashMap<>();
    for (Node node : inOrder) {
      Set<Object> ancestors = Identity.set();
      parents
          .getOrDefault(node, List.of())
          .forEach(link -> ancestors.addAll(awaited.getOrDefault(link.target(), List.of())));
      awaited.put(node, getsIdFromInsert(node) ? List.of(node.entity) : List.copyOf(ancestors));
      if (!ancestors.isEmpty() && graph.awaitsCallbacks(node)) {
        waiting.put(new Row.Unsaved(node.entity), new Waiting(node, List.copyOf(ancestors)));
      }
    }
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  boolean has(Object entity) {
    return !waiting.isEmpty() && waiting.containsKey(new Row.Unsaved(entity));
  }

  /** Takes out the object's node, and the next ones whose ancestors have their ids by now. */
  List<Node> takeFrom(Object entity) {
    List<Node> ready =
        new ArrayList<>(List.of(requireNonNull(waiting.remove(new Row.Unsaved(entity))).node));
    for (Iterator<Waiting> rest = waiting.values().iterator(); rest.hasNext(); ) {
      Waiting next = rest.next();
      if (next.ancestors.stream()
          .anyMatch(ancestor -> graph.store.context().keyOf(ancestor) == null)) {
        break;
      }
      ready.add(next.node);
      rest.remove();
    }
    return ready;
  }

  /** What the nodes link to, in a form that is equal for as long as no callback changes that. */
  static List<Object> linksOf(List<Node> nodes) {
    List<Object> links = new ArrayList<>();
    for (Node node : nodes) {
      for (Association association : node.savedAssociations()) {
        links.add(association);
        List<Object> targets = association.slot().loadedTargets(node.entity);
        targets.forEach(target -> links.add(new Row.Unsaved(target)));
      }
    }
    return links;
  }
}
