package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType.Trait;

/** Makes each inverse side, and each read-only copy of an association, show the stored links. */
record InverseSides(Graph graph) {

  void followOwningSides() {
    for (Node node : List.copyOf(graph.nodes)) {
      for (Association association : node.savedAssociations()) {
        followFrom(node, association);
      }
    }
    for (NodeLink link : graph.owningLinks) {
      if (graph.holds(link)) {
        for (Association inverse :
            link.target().type.inversesOf(link.association(), link.owner().type)) {
          show(new Side(link.target(), inverse), link);
        }
      }
    }
  }

  private void followFrom(Node node, Association association) {
    String sameAs = association.sameAs();
    if (sameAs != null) {
      copy(node, association, requireNonNull(node.type.association(sameAs)));
    } else if (!node.needsInsert()
        && !association.is(Flag.MANY)
        && association.storage() != Storage.INVERSE
        && association.slot().isLoaded(node.entity)
        && graph.isChanged(node, association)) {
      leavePreviousOwner(node, association);
    }
  }

  private void copy(Node node, Association copy, Association written) {
    if (written.slot().isLoaded(node.entity) && graph.isChanged(node, written)) {
      Node target = graph.target(node, written);
      Node shown = target != null && copy.target().isInstance(target.entity) ? target : null;
      if (graph.target(node, copy) != shown) {
        graph.set(node, copy, shown);
      }
    }
  }

  private void leavePreviousOwner(Node member, Association owning) {
    Object previous = graph.store.tracking().previousTarget(member.entity, owning);
    if (previous == null
        || graph.isRemoved(previous)
        || !(graph.store.context().contains(previous)
            || graph.store.model().typeOf(previous).has(Trait.READ_ONLY))) {
      return;
    }
    Node holder = graph.nodeOf(previous, member, owning);
    boolean moved = graph.target(member, owning) != null;
    for (Association inverse : holder.type.inversesOf(owning, member.type)) {
      Side side = new Side(holder, inverse);
      if (graph.ignores(holder, inverse)) {
        leaveAlone(side);
      } else if (holder.isShared() || (!side.isLoaded() && !inverse.is(Flag.ORDERED))) {
        graph.edits.bypassCache(side);
      } else if (side.slot().targets(previous).stream()
          .anyMatch(listed -> listed == member.entity)) {
        graph.edits.drop(side, member.entity);
        if (!inverse.is(Flag.MANY)) {
          graph.set(holder, inverse, null);
        }
      } else if (moved) {
        graph.edits.keep(member.entity);
      }
      if (!inverse.is(Flag.MANY)) {
        graph.edits.free(member, owning);
      }
    }
  }

  private void show(Side side, NodeLink link) {
    Association inverse = side.association();
    Node member = link.owner();
    if (side.node().isShared()) {
      graph.edits.bypassCache(side);
      return;
    }
    if (graph.ignores(side.node(), inverse)) {
      boolean joins =
          link.association().is(Flag.MANY) || graph.isChanged(member, link.association());
      if (joins && (!inverse.is(Flag.ORDERED) || !graph.lists(side, member))) {
        leaveAlone(side);
      }
      return;
    }
    boolean loaded = side.isLoaded();
    if (!loaded
        && !link.association().is(Flag.MANY)
        && !graph.isChanged(member, link.association())) {
      return;
    }
    if (!inverse.is(Flag.MANY)) {
      showOne(side, link);
    } else if (loaded || inverse.is(Flag.ORDERED) || !side.slot().canAdd()) {
      graph.include(side, member);
    } else {
      graph.edits.bypassCache(side);
    }
  }

  /** An ignored side whose links change stays as it is, which one that stores positions cannot. */
  private void leaveAlone(Side side) {
    if (side.association().is(Flag.ORDERED)) {
      throw Refusals.ignoredPositions(side);
    }
    if (!side.node().needsInsert() && !side.isLoaded()) {
      graph.edits.bypassCache(side);
    }
  }

  private void showOne(Side side, NodeLink link) {
    Node current = graph.target(side.node(), side.association());
    if (current == link.owner()) {
      return;
    }
    if (current != null && !graph.isRemoved(current.entity)) {
      Association owning = requireNonNull(side.association().owningSide(current.type));
      if (graph.target(current, owning) == side.node()) {
        if (!graph.isChanged(link.owner(), link.association())) {
          return; // the caller replaced this partner, and orphan removal takes it
        }
        throw Refusals.partnerTaken(link, side.association());
      }
    }
    graph.set(side.node(), side.association(), link.owner());
  }
}
