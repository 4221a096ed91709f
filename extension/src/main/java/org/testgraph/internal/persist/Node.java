package org.testgraph.internal.persist;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Step.Cause;

/** One entity of the graph, with the way by which the walk first came to it. */
final class Node {

  enum State {
    /** It has an id, and the database has yet to say whether that has a row. */
    UNDECIDED,
    NEW,
    /** Managed, but its row is still to be inserted. */
    UNSAVED,
    MANAGED,
    /** Managed, and only referred to: the walk does not go through it. */
    REFERENCE
  }

  final Object entity;
  final EntityType type;
  final @Nullable Node from;
  final @Nullable Association via;
  State state;

  /** For a detached or id-only object, the node of the managed instance that takes its place. */
  @Nullable Node managed;

  /** The entity's row, if the entity is not managed and its id is known. */
  @Nullable Row row;

  /** The node's number among the nodes to insert. */
  int index;

  /** The number of the node's type among the types to insert. */
  int typeRank;

  /** Why this call inserts the entity; null if it does not. */
  @Nullable Cause cause;

  /** The links by which unidirectional one-to-manys list the entity, and which its row stores. */
  List<NodeLink> listedBy = List.of();

  /** The links to new rows that the entity's basic attributes hold, with no association. */
  List<NodeLink> plainKeys = List.of();

  Node(
      Object entity, EntityType type, State state, @Nullable Node from, @Nullable Association via) {
    this.entity = entity;
    this.type = type;
    this.state = state;
    this.from = from;
    this.via = via;
  }

  Node resolved() {
    return managed == null ? this : managed;
  }

  boolean needsInsert() {
    return state == State.NEW || state == State.UNSAVED;
  }

  /** Whether the walk goes through the entity's associations. */
  boolean isWalked() {
    return needsInsert() || state == State.MANAGED;
  }

  /** The associations that are saved: none if a managed instance takes the entity's place. */
  List<Association> savedAssociations() {
    return managed == null ? type.associations() : List.of();
  }

  /** Whether the entity is stored and read-only, so all persistence contexts share its object. */
  boolean isShared() {
    return !needsInsert() && type.has(EntityType.Trait.READ_ONLY);
  }

  /** The entity's foreign keys that basic attributes hold, alone or beside an association. */
  List<ObjectLink> doubleMappedKeys() {
    if (type.doubleMappedLinks().isEmpty() && plainKeys.isEmpty() && listedBy.isEmpty()) {
      return List.of();
    }
    List<ObjectLink> keys = new ArrayList<>();
    for (Association association : type.doubleMappedLinks()) {
      for (Object target : association.slot().loadedTargets(entity)) {
        keys.add(new ObjectLink(entity, association, target));
      }
    }
    plainKeys.forEach(link -> keys.add(link.ofObjects()));
    for (NodeLink listing : listedBy) {
      if (listing.association().keyAttributes() != null) {
        keys.add(listing.ofObjects());
      }
    }
    return keys;
  }

  /** The way from the root, such as {@code Child.parent.owner}; a long one is shortened. */
  String path() {
    Deque<String> names = new ArrayDeque<>();
    Node node = this;
    for (; node.from != null && node.via != null; node = node.from) {
      names.addFirst(node.via.name());
    }
    List<String> steps = new ArrayList<>(names);
    if (steps.size() > 12) {
      steps.set(5, "(" + (steps.size() - 10) + " more)");
      steps.subList(6, steps.size() - 5).clear();
    }
    steps.add(0, node.type.toString());
    return String.join(".", steps);
  }

  @Override
  public String toString() {
    return "the " + type + (from == null ? " at the root" : " at " + path());
  }
}
