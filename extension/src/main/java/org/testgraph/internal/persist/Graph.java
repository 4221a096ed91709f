package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.Proxies;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Store;

/** The nodes and links of a graph as they will be saved, with the edits that get them there. */
final class Graph {
  final Store store;
  final RowLookup lookup;
  final ObjectEdits edits = new ObjectEdits();

  /** The nodes in the order in which they were found. */
  final List<Node> nodes = new ArrayList<>();

  /** The links that the database stores. */
  final List<NodeLink> owningLinks = new ArrayList<>();

  /** The links that inverse sides show. */
  final List<NodeLink> inverseLinks = new ArrayList<>();

  /** The new nodes whose ids are known. */
  final Map<Row, Node> newRows = new HashMap<>();

  final Set<Object> removed;
  final Ignored ignored;
  private final IdentityHashMap<Object, Node> byEntity = new IdentityHashMap<>(8);
  private final Map<Side, Optional<Node>> relinked = new HashMap<>();
  private final Map<Side, Set<Object>> members = new HashMap<>();

  /** {@code removed} are objects that the same flush deletes. */
  Graph(Store store, Ignored ignored, Set<Object> removed) {
    this.ignored = ignored;
    this.removed = removed;
    this.store = store;
    this.lookup = new RowLookup(store, false);
  }

  /** An empty graph for the same call. */
  Graph anew() {
    return new Graph(store, ignored, removed);
  }

  /** Whether the node's PrePersist callbacks are still to run, and so may set what is missing. */
  boolean awaitsCallbacks(Node node) {
    return node.state == Node.State.NEW && store.listening().hasPrePersist(node.type);
  }

  boolean ignores(Node owner, Association association) {
    return ignored.covers(owner.type, association);
  }

  @Nullable Node find(Object entity) {
    return byEntity.get(entity);
  }

  boolean isRemoved(Object entity) {
    return store.context().isRemoved(entity) || (!removed.isEmpty() && removed.contains(entity));
  }

  Node add(Node node) {
    byEntity.put(node.entity, node);
    nodes.add(node);
    store.model().checkLimit(nodes.size());
    return node;
  }

  /** The node of an object that the walk has seen, or that is managed. */
  Node nodeOf(Object entity, @Nullable Node from, @Nullable Association via) {
    Node node = byEntity.get(entity);
    if (node != null) {
      return node.resolved();
    }
    return add(new Node(entity, store.model().typeOf(entity), Node.State.REFERENCE, from, via));
  }

  /** The object that will be saved in the place of {@code entity}. */
  Object managed(Object entity) {
    Node node = byEntity.get(entity);
    return node == null ? entity : node.resolved().entity;
  }

  /** What a to-one association will hold. */
  @Nullable Node target(Node owner, Association association) {
    Optional<Node> planned = relinked.isEmpty() ? null : relinked.get(new Side(owner, association));
    if (planned != null) {
      return planned.orElse(null);
    }
    Object target = association.slot().target(owner.entity);
    return target == null ? null : nodeOf(target, owner, association);
  }

  /** Whether a link still holds, or the plan has since given its association another target. */
  boolean holds(NodeLink link) {
    Optional<Node> planned =
        relinked.isEmpty() ? null : relinked.get(new Side(link.owner(), link.association()));
    return planned == null || planned.orElse(null) == link.target();
  }

  /** Whether this plan, or the caller since the last flush, has changed a to-one association. */
  boolean isChanged(Node owner, Association association) {
    if (owner.needsInsert()) {
      return true;
    }
    Node target = target(owner, association);
    return store.tracking().previousTarget(owner.entity, association)
        != (target == null ? null : target.entity);
  }

  /** Plans to set a to-one association, unless it is ignored. */
  void set(Node owner, Association association, @Nullable Node target) {
    if (!ignores(owner, association)) {
      overwrite(owner, association, target);
    }
  }

  void overwrite(Node owner, Association association, @Nullable Node target) {
    owner.type.checkWritable();
    Side side = new Side(owner, association);
    relinked.put(side, Optional.ofNullable(target));
    edits.set(side, target);
    if (target != null && association.storage() != Storage.INVERSE) {
      owningLinks.add(new NodeLink(owner, association, target));
    }
  }

  /** Whether a to-many association will hold the member. It loads the association. */
  boolean lists(Side side, Node member) {
    return members(side).contains(member.entity);
  }

  /** Plans to add a member to a to-many association, unless it is there. */
  void include(Side side, Node member) {
    if (!members(side).add(member.entity)) {
      return;
    }
    side.node().type.checkWritable();
    if (!side.slot().canAdd()) {
      throw Refusals.unknownMapKey(side, member);
    }
    edits.add(side, member);
    if (side.association().storage() != Storage.INVERSE) {
      owningLinks.add(new NodeLink(side.node(), side.association(), member));
    }
  }

  private Set<Object> members(Side side) {
    return members.computeIfAbsent(
        side,
        key -> {
          Set<Object> entities = Identity.set();
          side.slot().targets(side.node().entity).forEach(each -> entities.add(managed(each)));
          return entities;
        });
  }

  /** Whether planning has loaded a proxy, so that the graph has two objects for one row. */
  boolean hasLoadedProxy() {
    Proxies proxies = store.model().proxies();
    return proxies != Proxies.NONE
        && nodes.stream().anyMatch(node -> proxies.resolve(node.entity) != node.entity);
  }
}
