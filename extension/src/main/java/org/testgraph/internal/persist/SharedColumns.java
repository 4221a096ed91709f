package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;

/** Makes the foreign keys that share a column in one row agree on it, or refuses the graph. */
record SharedColumns(Graph graph) {

  /** A foreign key in a node's row, and the node that it names. */
  private record Key(Association association, Node referenced) {}

  /** The values that are known, by the names of their columns. */
  private Map<String, Object> values(Key key) {
    Map<String, Object> values = new LinkedHashMap<>();
    List<String> names = key.association.columnNames();
    for (int i = 0; i < names.size(); i++) {
      ForeignKey columns = key.association.tableFromReferrer().target();
      Object value = graph.store.context().valueOf(columns, i, key.referenced.entity);
      values.compute(names.get(i), (name, none) -> value);
    }
    return values;
  }

  void reconcile() {
    Map<Node, List<Key>> holders = new HashMap<>();
    for (NodeLink link : graph.owningLinks) {
      if (link.association().storage() == Storage.TARGET_COLUMN
          && link.target().needsInsert()
          && link.target().type.sharesJoinColumns()) {
        Groups.add(holders, link.target(), new Key(link.association(), link.owner()));
      }
    }
    for (Node node : List.copyOf(graph.nodes)) {
      if (node.type.sharesJoinColumns() && node.isWalked()) {
        List<Key> keys = new ArrayList<>(holders.getOrDefault(node, List.of()));
        keys.forEach(holder -> followHolder(node, holder));
        // A stored row's keys count only where they have changed, because the others may be stale.
        keys.addAll(
            keysOf(node, own -> own.slot().isLoaded(node.entity) && graph.isChanged(node, own)));
        check(node, keys);
      }
    }
  }

  /** A member's unset link would write null over the holder's key, so it is set to match. */
  private void followHolder(Node member, Key holder) {
    Map<String, Object> wanted = values(holder);
    for (Association own : member.type.linksWithin(holder.association)) {
      if (graph.target(member, own) != null) {
        continue;
      }
      for (Key candidate : keysOf(holder.referenced, any -> true)) {
        Node target = candidate.referenced;
        Map<String, Object> values =
            own.target().isInstance(target.entity) ? values(new Key(own, target)) : Map.of();
        if (values.size() == own.columnNames().size()
            && wanted.entrySet().containsAll(values.entrySet())) {
          graph.set(member, own, target);
          break;
        }
      }
    }
  }

  private List<Key> keysOf(Node node, Predicate<Association> counts) {
    List<Key> keys = new ArrayList<>();
    for (Association own : node.type.associations()) {
      Node target =
          own.storage() == Storage.COLUMN && counts.test(own) ? graph.target(node, own) : null;
      if (target != null) {
        keys.add(new Key(own, target));
      }
    }
    return keys;
  }

  private void check(Node node, List<Key> keys) {
    Map<String, Object> values = new HashMap<>();
    Map<String, Association> sources = new HashMap<>();
    for (Key key : keys) {
      for (Map.Entry<String, Object> column : values(key).entrySet()) {
        Association first = sources.computeIfAbsent(column.getKey(), name -> key.association);
        Object value = values.computeIfAbsent(column.getKey(), name -> column.getValue());
        if (!value.equals(column.getValue()) && !first.equals(key.association)) {
          throw Refusals.columnHasTwoValues(node, column.getKey(), first, key.association);
        }
      }
    }
  }
}
