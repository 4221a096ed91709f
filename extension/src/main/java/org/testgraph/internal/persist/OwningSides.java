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
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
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
      if (node.managed != null) {
        Groups.add(copies, node.managed, node.entity);
      }
    }
  }

  void followInverseSides() {
    // New holders choose first: an existing holder's list may be stale, and so gives way.
    graph.inverseLinks.stream().filter(link -> link.owner().needsInsert()).forEach(this::follow);
    graph.inverseLinks.stream().filter(link -> !link.owner().needsInsert()).forEach(this::follow);
  }

  private void follow(NodeLink link) {
    Association owning = link.association().owningSide(link.target().type);
    if (owning == null || graph.ignores(link.target(), owning)) {
      return;
    }
    if (owning.is(Flag.MANY)) {
      followToMany(link, new Side(link.target(), owning));
    } else {
      followToOne(link, owning);
    }
  }

  private void followToOne(NodeLink link, Association owning) {
    Node holder = link.owner();
    Node member = link.target();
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
        throw Refusals.otherOwner(link, owning.toString());
      } else {
        graph.edits.drop(new Side(holder, link.association()), member.entity);
        return;
      }
    }
    if (!link.association().is(Flag.MANY) && !holder.needsInsert()) {
      displacePrevious(link);
    }
  }

  private @Nullable Object ownerNamedByCopy(Node member, Association owning) {
    for (Object copy : copies.getOrDefault(member, List.of())) {
      if (owning.owner().isInstance(copy)) {
        for (Object owner : owning.slot().loadedTargets(copy)) {
          return graph.managed(owner);
        }
      }
    }
    return null;
  }

  /** A one-to-one that got a new partner on its inverse side lets go of the old one. */
  private void displacePrevious(NodeLink link) {
    Object previous = store.tracking().previousTarget(link.owner().entity, link.association());
    if (previous == null || previous == link.target().entity || graph.isRemoved(previous)) {
      return;
    }
    Node displaced = graph.nodeOf(previous, link.owner(), link.association());
    Association owning = requireNonNull(link.association().owningSide(displaced.type));
    if (graph.target(displaced, owning) == link.owner()) {
      if (store.schema().canBeUnlinked(owning)) {
        graph.set(displaced, owning, null);
      } else if (!link.association().is(Flag.ORPHAN_REMOVAL)) {
        throw Refusals.cannotDisplace(link, owning);
      }
    }
    graph.edits.free(displaced, owning);
  }

  private void followToMany(NodeLink link, Side owning) {
    Node holder = link.owner();
    Node member = link.target();
    if (owning.isLoaded() && graph.lists(owning, holder)) {
      return;
    }
    if (holder.needsInsert() || member.needsInsert() || !isStored(link, owning)) {
      graph.include(owning, holder);
    } else if (owning.isLoaded() && !graph.lists(owning, holder)) {
      graph.edits.drop(new Side(holder, link.association()), member.entity);
    }
  }

  private boolean isStored(NodeLink link, Side owning) {
    if (store.shortcuts().hasFlaggedLinks(owning.association())) {
      return graph.lists(owning, link.owner())
          || store.tracking().previousMembers(link.target().entity, owning.association()).stream()
              .anyMatch(each -> each == link.owner().entity);
    }
    Side side = new Side(link.owner(), link.association());
    Set<Row> stored = storedMembers.computeIfAbsent(side, this::read);
    return stored.contains(store.rowOf(link.target().entity));
  }

  private Set<Row> read(Side side) {
    List<Row> holder = List.of(store.rowOf(side.node().entity));
    List<LinkEnds> links = store.reader().linksFrom(side.association(), holder).visible();
    return links.stream().map(LinkEnds::target).collect(Collectors.toSet());
  }
}
