package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Store;

/** Links new rows to the new rows that their plain keys name, which must be inserted first. */
final class PlainKeyLinks {
  private final Graph graph;
  private final Store store;
  private final List<Object> unsavedBeyond = new ArrayList<>();

  PlainKeyLinks(Graph graph) {
    this.graph = graph;
    this.store = graph.store;
  }

  /**
   * Adds the links to the graph. Whether any other key names a row is for the database to say,
   * which may see rows that this transaction does not.
   *
   * @param made links whose keys are yet to be copied from their targets
   * @return the named objects that are managed and unsaved, but that the graph does not have
   */
  List<Object> link(List<ObjectLink> made) {
    Set<Side> settled = new HashSet<>();
    for (ObjectLink link : made) {
      Node holder = graph.nodeOf(link.owner(), null, null);
      settled.add(new Side(holder, link.association()));
      add(holder, link.association(), graph.nodeOf(link.target(), holder, link.association()));
    }
    Map<Association, List<Node>> holders = new LinkedHashMap<>();
    for (Node node : graph.nodes) {
      for (Association key :
          node.needsInsert() ? store.schema().plainKeys(node.type) : List.<Association>of()) {
        if (!settled.contains(new Side(node, key))
            && requireNonNull(key.keyAttributes()).areWritten()) {
          Groups.add(holders, key, node);
        }
      }
    }
    holders.forEach(this::link);
    return unsavedBeyond;
  }

  private void add(Node holder, Association key, Node target) {
    NodeLink link = new NodeLink(holder, key, target);
    graph.owningLinks.add(link);
    holder.plainKeys = Stream.concat(holder.plainKeys.stream(), Stream.of(link)).toList();
  }

  private void link(Association key, List<Node> holders) {
    ForeignKey named = key.tableFromReferrer().target();
    ForeignKey own =
        new ForeignKey(key.owner(), named.columns(), named.columns(), named.columns(), false);
    Map<List<Object>, List<Object>> targets = newTargets(named);
    for (Node holder : holders) {
      List<Object> values = values(own, holder.entity);
      if (values.isEmpty()) {
        checkOptional(holder, key);
      }
      for (Object target : targets.getOrDefault(values, List.of())) {
        follow(holder, key, target);
      }
    }
  }

  private void follow(Node holder, Association key, Object target) {
    Node node = graph.find(target);
    if (node == null) {
      unsavedBeyond.add(target);
    } else if (requireNonNull(key.keyAttributes()).name(holder.entity, target)) {
      add(holder, key, node);
    } else {
      graph.owningLinks.add(
          new NodeLink(holder, key, node)); // it may be another spelling of that id
    }
  }

  private void checkOptional(Node holder, Association key) {
    boolean unset =
        requireNonNull(key.plainKey()).attributes().stream()
            .filter(each -> each.role() == Role.BASIC && each.name().equals(key.name()))
            .anyMatch(each -> each.accessor().get(holder.entity) == null);
    if (unset
        && store.schema().refusesNull(key)
        && !graph.awaitsCallbacks(holder)
        && !store.schema().mayBeFilled(key)) {
      throw Refusals.requiredIsNull(holder, key);
    }
  }

  /** The objects to insert that the key can name, by the values that name them. */
  private Map<List<Object>, List<Object>> newTargets(ForeignKey key) {
    Stream<Object> inGraph =
        graph.nodes.stream().filter(node -> node.state == Node.State.NEW).map(node -> node.entity);
    List<Object> all =
        Stream.concat(inGraph, store.context().unsavedObjects().stream())
            .filter(key.entity()::isInstance)
            .toList();
    Map<List<Object>, List<Object>> byValues = Groups.by(all, target -> values(key, target));
    byValues.remove(List.of());
    return byValues;
  }

  /** An object's values in the columns that a key repeats; empty if any value is missing. */
  private List<Object> values(ForeignKey key, Object entity) {
    List<Object> values = new ArrayList<>();
    for (int i = 0; i < key.columns().columns().size(); i++) {
      Object value = store.context().valueOf(key, i, entity);
      if (value == null) {
        return List.of();
      }
      values.add(value);
    }
    return values;
  }
}
