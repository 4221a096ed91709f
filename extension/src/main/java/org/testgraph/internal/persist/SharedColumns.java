package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;

/**
 * Makes the foreign keys that share a column in one row agree on its value, or refuses the graph.
 */
final class SharedColumns {
  private final Graph graph;

  /** A foreign key in a node's row, and the node that it names. */
  private record Key(Association association, Node referenced) {
    /** The values that are known, by the names of their columns. */
    Map<String, Object> values() {
      Map<String, Object> values = new LinkedHashMap<>();
      List<String> names = association.columnNames();
      for (int i = 0; i < names.size(); i++) {
        Object value = requireNonNull(association.joinColumns()).value(i, referenced.entity);
        if (value != null) {
          values.put(names.get(i), value);
        }
      }
      return values;
    }
  }

  SharedColumns(Graph graph) {
    this.graph = graph;
  }

  void reconcile() {
    Map<Node, List<Key>> holders = new HashMap<>();
    for (Edge edge : graph.owningEdges) {
      if (edge.association().storage() == Storage.TARGET_COLUMN
          && edge.target().needsInsert()
          && edge.target().type.sharesJoinColumns()) {
        holders
            .computeIfAbsent(edge.target(), member -> new ArrayList<>())
            .add(new Key(edge.association(), edge.owner()));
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

  /**
   * A link of the member's that is unset would write null over its holder's key, so it follows the
   * holder's own.
   */
  private void followHolder(Node member, Key holder) {
    Map<String, Object> wanted = holder.values();
    for (Association own : member.type.linksWithin(holder.association)) {
      for (Key candidate :
          graph.target(member, own) == null ? linksOf(holder.referenced) : List.<Key>of()) {
        Map<String, Object> values =
            own.target().isInstance(candidate.referenced.entity)
                ? new Key(own, candidate.referenced).values()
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
        .filter(
            own ->
                own.storage() == Storage.COLUMN
                    && own.slot().isLoaded(node.entity)
                    && graph.isChanged(node, own))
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

  private static void check(Node node, List<Key> keys) {
    Map<String, Object> values = new HashMap<>();
    Map<String, Association> sources = new HashMap<>();
    for (Key key : keys) {
      key.values()
          .forEach(
              (column, value) -> {
                Association first = sources.computeIfAbsent(column, name -> key.association);
                if (!values.computeIfAbsent(column, name -> value).equals(value)
                    && first != key.association) {
                  throw Refusals.columnHasTwoValues(node, column, first, key.association);
                }
              });
    }
  }
}
