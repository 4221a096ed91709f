package org.testgraph.internal.persist;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Tells whether a provider that follows links by recursion could overflow its stack on a graph. */
final class GraphDepth {
  private static final int SAFE = 100;

  private GraphDepth() {}

  static boolean isGreat(Graph graph) {
    if (graph.nodes.size() <= SAFE || graph.owningLinks.size() < SAFE - 1) {
      return false;
    }
    Map<Node, Deque<Node>> neighbours = new HashMap<>();
    for (NodeLink link : graph.owningLinks) {
      neighbours.computeIfAbsent(link.owner(), node -> new ArrayDeque<>(2)).add(link.target());
      neighbours.computeIfAbsent(link.target(), node -> new ArrayDeque<>(2)).add(link.owner());
    }
    // A node leaves the map when it is reached, so what is left is unvisited.
    Deque<Deque<Node>> path = new ArrayDeque<>(List.of(new ArrayDeque<>(graph.nodes)));
    while (!path.isEmpty() && path.size() <= SAFE) {
      Node next = path.element().poll();
      if (next == null) {
        path.pop();
      } else if (neighbours.containsKey(next)) {
        path.push(neighbours.remove(next));
      }
    }
    return !path.isEmpty();
  }
}
