package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Groups;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/** Makes the side that the database stores follow what the caller set on an inverse side. */
final class OwningSides {
  private final Graph graph;
  private final Store store;
  private final Map<Side, Set<Row>> storedMembers = new HashMap<>();

  /** For a managed instance, the detached copies of it that the graph has. */
  private final Map<Node, List<Object>> copies = new HashMap<>();

  OwningSides(Graph graph) {
    this.graph = graph;
    this.store = graph.store;
    for (Node node : graph.nodes) {
      if (node.standIn != null) {
        Groups.add(copies, node.standIn, node.entity);
      }
    }
  }

  void followInverseSides() {
    // New holders choose first: an existing holder's list may be stale, and so gives way.
    follow(true);
    follow(false);
  }

  private void follow(boolean newHolders) {
    for (Edge edge : graph.inverseEdges) {
      if (edge.owner().needsInsert() == newHolders) {
        follow(edge);
      }
    }
  }

  private void follow(Edge edge) {
    Association owning = edge.association().owningSide(edge.target().type);
    if (owning == null || graph.ignores(edge.target(), owning)) {
      return;
    }
    if (owning.is(Flag.MANY)) {
      followToMany(edge, new Side(edge.target(), owning));
    } else {
      followToOne(edge, owning);
    }
  }

  private void followToOne(Edge edge, Association owning) {
    Node holder = edge.owner();
    Node member = edge.target();
    Node current = graph.target(member, owning);
    if (current != holder) {
      // A detached copy can name a new holder only because the caller moved it there.
      Object claimed = holder.needsInsert() ? ownerNamedByCopy(member, owning) : null;
      if (claimed == holder.entity || (current == null && claimed == null)) {
        if (!member.needsInsert() && owning.is(Flag.NOT_UPDATABLE)) {
          throw Refusals.notUpdatable(member, owning);
        }
        graph.set(member, owning, holder);
      } else if (holder.needsInsert()) {
        throw Refusals.otherOwner(edge, owning.toString());
      } else {
        graph.edits.drop(new Side(holder, edge.association()), member.entity);
        return;
      }
    }
    if (!edge.association().is(Flag.MANY) && !holder.needsInsert()) {
      displacePrevious(edge);
    }
  }

  private @Nullable Object ownerNamedByCopy(Node member, Association owning) {
    for (Object copy : copies.getOrDefault(member, List.of())) {
      if (owning.owner().isInstance(copy)) {
        for (Object owner : owning.slot().loadedTargets(copy)) {
          return graph.standIn(owner);
        }
      }
    }
    return null;
  }

  /** A one-to-one that got a new partner on its inverse side lets go of the old one. */
  private void displacePrevious(Edge edge) {
    Object previous = store.tracking().previousTarget(edge.owner().entity, edge.association());
    if (previous == null || previous == edge.target().entity || graph.isRemoved(previous)) {
      return;
    }
    Node displaced = graph.nodeOf(previous, edge.owner(), edge.association());
    Association owning = requireNonNull(edge.association().owningSide(displaced.type));
    if (graph.target(displaced, owning) == edge.owner()) {
      if (store.schema().canBeUnlinked(owning)) {
        graph.set(displaced, owning, null);
      } else if (!edge.association().is(Flag.ORPHAN_REMOVAL)) {
        throw Refusals.cannotDisplace(edge, owning);
      }
    }
    graph.edits.free(displaced, owning);
  }

  private void followToMany(Edge edge, Side owning) {
    Node holder = edge.owner();
    Node member = edge.target();
    if (owning.isLoaded() && graph.lists(owning, holder)) {
      return;
    }
    if (holder.needsInsert() || member.needsInsert() || !isStored(edge, owning)) {
      graph.include(owning, holder);
    } else if (owning.isLoaded() && !graph.lists(owning, holder)) {
      graph.edits.drop(new Side(holder, edge.association()), member.entity);
    }
  }

  private boolean isStored(Edge edge, Side owning) {
    if (store.shortcuts().hasFlaggedLinks(owning.association())) {
      return graph.lists(owning, edge.owner())
          || store.tracking().previousMembers(edge.target().entity, owning.association()).stream()
              .anyMatch(each -> each == edge.owner().entity);
    }
    Side side = new Side(edge.owner(), edge.association());
    return storedMembers
        .computeIfAbsent(side, this::read)
        .contains(store.rowOf(edge.target().entity));
  }

  private Set<Row> read(Side side) {
    List<Row> holder = List.of(store.rowOf(side.node().entity));
    List<Link> links = store.reader().linksFrom(side.association(), holder).visible();
    return links.stream().map(Link::target).collect(Collectors.toSet());
  }
}
