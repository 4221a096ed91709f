package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.persist.Node.State;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.ObjectLink;

/** Finds all that is reachable from the roots, and decides what is new and what has a row. */
final class GraphWalk {
  private final Graph graph;
  private final Context context;
  private final Model model;
  private final Deque<Node> queue = new ArrayDeque<>();
  private final List<NodeLink> links = new ArrayList<>();
  private final List<ObjectLink> notFollowed = new ArrayList<>();
  private List<Node> undecided = new ArrayList<>();

  GraphWalk(Graph graph) {
    this.graph = graph;
    this.context = graph.store.context();
    this.model = graph.store.model();
  }

  /** {@code others} are walked as well, but count as roots only where no path leads to them. */
  void walk(Collection<?> roots, Collection<?> others) {
    walkFrom(roots);
    walkFrom(others);
    settleIgnored();
    links.forEach(this::file);
  }

  private void walkFrom(Collection<?> roots) {
    for (Object root : roots) {
      visit(model.proxies().resolve(root), model.typeOf(root), null, null);
    }
    while (!queue.isEmpty() || !undecided.isEmpty()) {
      while (!queue.isEmpty()) {
        expand(queue.poll());
      }
      decide();
    }
  }

  private void expand(Node node) {
    node.type.checkUnderstood();
    for (Association association : node.type.associations()) {
      List<Object> targets = association.slot().loadedTargets(node.entity);
      if (!targets.isEmpty() && !node.needsInsert() && !association.slot().isLoaded(node.entity)) {
        // At the flush, a woven collection forgets its additions and may load from the cache.
        graph.edits.bypassCache(new Side(node, association));
      }
      for (Object target : targets) {
        EntityType type = model.find(target.getClass());
        if (type == null || !association.target().isInstance(target)) {
          throw Refusals.notAnEntity(node, association, target);
        }
        if (!graph.isRemoved(target) || graph.find(target) != null) {
          if (graph.ignores(node, association) && !context.isUnsaved(target)) {
            notFollowed.add(new ObjectLink(node.entity, association, target));
          } else {
            links.add(new NodeLink(node, association, visit(target, type, node, association)));
          }
        } else if (!node.needsInsert() && association.storage() == Storage.INVERSE) {
          graph.edits.drop(new Side(node, association), target);
        } else if (node.needsInsert() || !graph.store.shortcuts().isSoftDeleted(type)) {
          throw Refusals.removed(node, association);
        }
      }
    }
  }

  /**
   * The provider still sees what an ignored association holds. So a target with a row gives way to
   * its managed instance, and a new target is taken out unless the graph has it for another reason.
   */
  private void settleIgnored() {
    Stream<Object> targets = notFollowed.stream().map(ObjectLink::target);
    graph.lookup.ask(targets.map(this::unmanagedRow).filter(Objects::nonNull).toList());
    for (ObjectLink link : notFollowed) {
      Node owner = requireNonNull(graph.find(link.owner()));
      Association association = link.association();
      Node target = referenceTo(link.target(), owner, association);
      if (target != null) {
        links.add(new NodeLink(owner, association, target));
      } else if (association.is(Flag.MANY)) {
        graph.edits.takeOut(new Side(owner, association), link.target());
      } else if (owner.needsInsert()) {
        graph.overwrite(owner, association, null);
      } else {
        Object stored = graph.store.tracking().previousTarget(owner.entity, association);
        Node former =
            stored == null || graph.isRemoved(stored)
                ? null
                : graph.nodeOf(stored, owner, association);
        graph.overwrite(owner, association, former);
      }
    }
  }

  private @Nullable Row unmanagedRow(Object entity) {
    Object key = context.contains(entity) ? null : context.keyOf(entity);
    return key == null ? null : new Row(model.typeOf(entity), key);
  }

  /** The node of an object that is not walked; null if that is new, and so is not saved. */
  private @Nullable Node referenceTo(Object entity, Node from, Association via) {
    Node node = graph.find(entity);
    if (node != null || context.contains(entity)) {
      return node != null ? node : graph.nodeOf(entity, from, via);
    }
    Row row = unmanagedRow(entity);
    if (row == null
        || (graph.lookup.managed(row) == null
            && (!row.type().has(Trait.GENERATED_ID) || hasUnsetId(entity, row.type()))
            && !model.proxies().isUnloaded(entity))) {
      return null;
    }
    node = graph.add(new Node(entity, row.type(), State.UNDECIDED, from, via));
    node.row = row;
    decide(node);
    return node;
  }

  private Node visit(
      Object entity, EntityType type, @Nullable Node from, @Nullable Association via) {
    Node node = graph.find(entity);
    if (node != null) {
      if (node.state == State.REFERENCE && context.contains(entity)) {
        start(node, State.MANAGED);
      }
      return node;
    }
    node = graph.add(new Node(entity, type, State.UNDECIDED, from, via));
    if (context.contains(entity)) {
      if (graph.isRemoved(entity)) {
        graph.edits.restore(node);
      }
      start(node, context.isUnsaved(entity) ? State.UNSAVED : State.MANAGED);
      return node;
    }
    Object key = context.keyOf(entity);
    if (key == null) {
      start(node, State.NEW);
    } else {
      node.row = new Row(type, key);
      undecided.add(node);
    }
    return node;
  }

  private void start(Node node, State state) {
    node.state = state;
    queue.add(node);
  }

  private void decide() {
    List<Node> nodes = undecided;
    undecided = new ArrayList<>();
    Stream<Node> unknown =
        nodes.stream().filter(node -> !graph.lookup.knows(requireNonNull(node.row)));
    graph.lookup.askAhead(unknown.map(node -> node.entity).toList());
    nodes.forEach(this::decide);
  }

  private void decide(Node node) {
    Row row = requireNonNull(node.row);
    Object managed = graph.lookup.managed(row);
    if (managed == null && hasUnsetId(node.entity, node.type)) {
      node.row = null;
      start(node, State.NEW);
    } else if (managed == null) {
      if ((node.type.has(Trait.GENERATED_ID) && !node.type.has(Trait.TAKES_GIVEN_ID))
          || model.proxies().isUnloaded(node.entity)) {
        throw Refusals.noRow(node, context.describe(row));
      }
      Node same = graph.newRows.putIfAbsent(row, node);
      if (same != null) {
        throw Refusals.sameId(same, node);
      }
      start(node, State.NEW);
    } else if (graph.isRemoved(managed)) {
      throw Refusals.removedRow(node, context.describe(row));
    } else if (node.from == null) {
      throw Refusals.detachedRoot(node, context.describe(row));
    } else if (!node.type.javaType().isInstance(managed)) {
      throw Refusals.otherType(node, context.describe(row), managed);
    } else if (managed == node.entity) {
      node.state = State.REFERENCE; // a read-only entity, which no context holds
    } else if (context.isUnsaved(managed)) {
      node.managed = visit(managed, model.typeOf(managed), node.from, node.via);
    } else {
      node.managed = graph.nodeOf(managed, node.from, node.via);
    }
  }

  /** A unit may allow the id 0, and a primitive that is yet to be generated has that too. */
  private boolean hasUnsetId(Object entity, EntityType type) {
    return type.has(Trait.GENERATED_ID)
        && !model.proxies().isUnloaded(entity)
        && type.attributes().stream()
            .filter(each -> each.role() == Role.PROVIDED_ID && each.javaType().isPrimitive())
            .anyMatch(each -> each.valueIn(entity) == null);
  }

  private void file(NodeLink found) {
    NodeLink link = found;
    if (found.target().managed != null) {
      link = new NodeLink(found.owner(), found.association(), found.target().resolved());
      graph.edits.replaceCopies(new Side(found.owner(), found.association()));
    }
    if (link.association().storage() != Storage.INVERSE) {
      graph.owningLinks.add(link);
    } else if (!graph.ignores(link.owner(), link.association())) {
      graph.inverseLinks.add(link);
    }
  }
}
