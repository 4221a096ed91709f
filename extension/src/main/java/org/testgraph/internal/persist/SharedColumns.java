package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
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
      if (node.type.sharesJoinColumns()
          && (node.needsInsert() || node.state == Node.State.MANAGED)) {
        List<Key> keys = new ArrayList<>(holders.getOrDefault(node, List.of()));
        keys.forEach(holder -> followHolder(node, holder));
        keys.addAll(ownKeys(node));
        check(node, keys);
      }
    }
  }

  /** A member's unset link would write null over its holder's key, so it follows the holder's. */
  private void followHolder(Node member, Key holder) {
    Map<String, Object> wanted = values(holder);
    for (Association own : member.type.linksWithin(holder.association)) {
      for (Key candidate :
          graph.target(member, own) == null ? linksOf(holder.referenced) : List.<Key>of()) {
        Map<String, Object> values =
            own.target().isInstance(candidate.referenced.entity)
                ? values(new Key(own, candidate.referenced))
                : Map.of();
        if (values.size() == own.columnNames().size()
            && wanted.entrySet().containsAll(values.entrySet())) {
          graph.set(member, own, candidate.referenced);
          break;
        }
      }
    }
  }

  /** A stored row's keys count only where they have changed, because the others may be stale. */
  private List<Key> ownKeys(Node node) {
    return node.type.associations().stream()
        .filter(own -> own.storage() == Storage.COLUMN && own.slot().isLoaded(node.entity))
        .filter(own -> graph.isChanged(node, own))
        .flatMap(own -> key(node, own))
        .toList();
  }

  private List<Key> linksOf(Node node) {
    return node.type.associations().stream()
        .filter(own -> own.storage() == Storage.COLUMN)
        .flatMap(own -> key(node, own))
        .toList();
  }

  private Stream<Key> key(Node node, Association association) {
    return Stream.ofNullable(graph.target(node, association))
        .map(target -> new Key(association, target));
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
