package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Preparation;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Store;

/** The changes that a plan wants made to objects. Nothing changes until {@link #apply}. */
final class ObjectEdits {
  private final Set<Side> withCopies = new LinkedHashSet<>();
  private final Map<Side, Set<Object>> drops = new LinkedHashMap<>();
  private final Map<Side, Optional<Node>> settings = new LinkedHashMap<>();
  private final Map<Side, List<Object>> additions = new LinkedHashMap<>();
  private final Set<Side> unloaded = new LinkedHashSet<>();
  private final List<Side> clearedKeys = new ArrayList<>();
  private final Set<Object> restored = Identity.set();
  private final List<Object> kept = new ArrayList<>();
  private final Set<Side> freed = new LinkedHashSet<>();

  void replaceCopies(Side side) {
    withCopies.add(side);
  }

  /** Takes a stale member out of an inverse side, without making the member an orphan. */
  void drop(Side side, Object member) {
    takeOut(side, member);
    keep(member);
  }

  void takeOut(Side side, Object member) {
    drops.computeIfAbsent(side, s -> Identity.set()).add(member);
  }

  void keep(Object entity) {
    kept.add(entity);
  }

  void set(Side side, @Nullable Node target) {
    settings.put(side, Optional.ofNullable(target));
  }

  void add(Side side, Node member) {
    Groups.add(additions, side, member.entity);
  }

  /** Leaves an inverse side unloaded, and sees that it shows the new links when it does load. */
  void bypassCache(Side side) {
    unloaded.add(side);
  }

  void clearKeyAttributes(Side side) {
    clearedKeys.add(side);
  }

  void restore(Node removed) {
    restored.add(removed.entity);
  }

  /** Frees a one-to-one's column before the inserts, in case a new row takes its unique value. */
  void free(Node member, Association owning) {
    if (owning.storage() == Storage.COLUMN) {
      freed.add(new Side(member, owning));
    }
  }

  /** Makes the changes, and adds to {@code waiting} the members that must first have their ids. */
  void apply(Graph graph, Map<Side, List<Object>> waiting) {
    Store store = graph.store;
    Journal journal = store.journal();
    withCopies.forEach(side -> side.replace(graph::managed, journal));
    drops.forEach((side, gone) -> side.replace(each -> gone.contains(each) ? null : each, journal));
    for (Map.Entry<Side, Optional<Node>> setting : settings.entrySet()) {
      Side side = setting.getKey();
      Object target = setting.getValue().map(node -> node.entity).orElse(null);
      side.slot().set(side.node().entity, target, journal);
      if (target == null && side.association().keyAttributes() != null) {
        clearKeyAttributes(side);
      }
    }
    clearedKeys.forEach(side -> store.clearKey(side.node().entity, side.association(), journal));
    if (!settings.isEmpty() || !additions.isEmpty()) {
      graph.nodes.forEach(ObjectEdits::checkHashCodes);
    }
    for (Side side : additions.keySet()) {
      try {
        List<Object> members = additions.getOrDefault(side, List.of());
        List<Object> notAdded = side.slot().add(side.node().entity, members, journal);
        notAdded.forEach(member -> Groups.add(waiting, side, member));
        side.slot().hashMembers(side.node().entity);
      } catch (StackOverflowError endless) {
        throw Refusals.endlessHash(side);
      }
    }
    for (Side side : unloaded) {
      store.context().bypassCache(side.node().entity, side.association());
      store.evict(store.rowOf(side.node().entity));
    }
  }

  /** What the edits need of the provider, before any other write. */
  Preparation preparation(Graph graph) {
    kept.removeIf(entity -> graph.isRemoved(entity) && !restored.contains(entity));
    List<Step.SetKey> freedKeys = new ArrayList<>();
    for (Side side : freed) {
      if (graph.store.shortcuts().canNullAhead(side.node().type)
          && !graph.store.schema().refusesNull(side.association())) {
        freedKeys.add(new Step.SetKey(side.node().entity, side.association(), /* target= */ null));
      }
    }
    return new Preparation(restored, Identity.setOf(kept), List.of(), freedKeys);
  }

  /** A link that was just set can close a circle of hash codes that each take in the next. */
  private static void checkHashCodes(Node node) {
    for (Association association : node.savedAssociations()) {
      try {
        association.slot().hashMembers(node.entity);
      } catch (StackOverflowError endless) {
        throw Refusals.endlessHash(new Side(node, association));
      }
    }
  }
}
