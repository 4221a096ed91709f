package org.testgraph.internal.persist;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.persist.PersistPlanner.PersistPlan;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.Writer;

/** Runs a persist plan: it readies the objects, joins a flush, and tidies up after that. */
public final class Save {
  private final Store store;
  private final Flush flush;
  private final List<Object> inserted = new ArrayList<>();
  private final Map<Side, List<Object>> waiting = new LinkedHashMap<>();
  private PersistPlan plan;

  private Save(Store store, Flush flush, PersistPlan plan) {
    this.store = store;
    this.flush = flush;
    this.plan = plan;
  }

  /** Saves the graphs of the roots with a flush of its own. */
  public static Save run(Store store, Collection<?> roots) {
    Flush flush = new Flush();
    Save save = stage(store, roots, List.of(), flush);
    save.joinFlush();
    store.flush(flush);
    save.finish();
    return save;
  }

  /**
   * Plans, mends the links and makes the new objects managed. It writes nothing.
   *
   * @param others objects that belong to the graph even if the roots do not lead to them
   */
  public static Save stage(Store store, Collection<?> roots, Collection<?> others, Flush flush) {
    Save save = new Save(store, flush, PersistPlanner.plan(store, roots, others));
    // A callback may have added to the graph, so plan again until none has run.
    while (save.register()) {
      List<Object> known = new ArrayList<>(others);
      known.addAll(save.inserted);
      save.plan = PersistPlanner.plan(store, roots, known);
    }
    return save;
  }

  private boolean register() {
    plan.graph()
        .edits
        .apply(plan.graph(), flush)
        .forEach(
            (side, members) ->
                waiting.computeIfAbsent(side, s -> new ArrayList<>()).addAll(members));
    NewObjectBackup snapshots = new NewObjectBackup(store.journal());
    boolean callbacks = false;
    for (Node node : plan.order().nodes()) {
      if (node.state == Node.State.NEW) {
        snapshots.take(node);
        fillKeys(node);
        try {
          store.context().persist(node.entity);
        } catch (RuntimeException failure) {
          plan.checks().recheck(node);
          throw failure;
        }
        inserted.add(node.entity);
        callbacks |= node.type.has(EntityType.Trait.PERSIST_CALLBACKS);
      }
    }
    fillAllKeys();
    return callbacks;
  }

  /** Adds the inserts to the flush, after what it has so far. */
  public void joinFlush() {
    Map<Node, List<Writer.Reference>> cuts = new HashMap<>();
    for (Edge cut : plan.order().cuts()) {
      boolean inTarget = cut.association().storage() == Association.Storage.TARGET_COLUMN;
      cuts.computeIfAbsent(inTarget ? cut.target() : cut.owner(), n -> new ArrayList<>())
          .add(cut.reference());
    }
    List<Writer.Insert> inserts = new ArrayList<>();
    for (Node node : plan.order().nodes()) {
      List<Writer.Reference> listedBy =
          node.listedBy.isEmpty()
              ? List.of()
              : node.listedBy.stream()
                  .filter(e -> e.association().is(Association.Flag.REQUIRED))
                  .map(Edge::reference)
                  .toList();
      inserts.add(new Writer.Insert(node.entity, cuts.getOrDefault(node, List.of()), listedBy));
    }
    Graph graph = plan.graph();
    List<Side> leftOut = new ArrayList<>();
    Set<Object> walked = Collections.newSetFromMap(new IdentityHashMap<>(graph.nodes.size()));
    for (Node node : List.copyOf(graph.nodes)) {
      if (node.needsInsert() || node.state == Node.State.MANAGED) {
        walked.add(node.entity);
      }
      for (Association association : node.type.associations()) {
        if (association.is(Association.Flag.LEFT_OUT_OF_INSERT)
            && node.standIn == null
            && association.canBeUnlinked()
            && association.slot().isLoaded(node.entity)
            && graph.isChanged(node, association)) {
          leftOut.add(new Side(node, association));
        }
      }
    }
    flush.checked(walked, GraphDepth.isGreat(graph));
    flush.first(
        writer -> {
          writer.insert(inserts, entity -> fillKeys(requireNonNull(graph.find(entity))));
          plan.order().cuts().forEach(cut -> writer.link(cut.reference()));
          leftOut.forEach(side -> writer.writeColumn(side.node().entity, side.association()));
          plan.order().nodes().forEach(this::fillKeys);
        });
  }

  /** Does what had to wait for the ids, with one more flush if that changed anything. */
  public void finish() {
    for (Node node : plan.graph().nodes) {
      if (node.standIn == null) {
        for (Association association : node.type.associations()) {
          association.slot().rehash(node.entity);
        }
      }
    }
    waiting.forEach(
        (side, members) -> side.slot().add(side.node().entity, members, store.journal()));
    if (fillAllKeys() || !waiting.isEmpty()) {
      store.flush(new Flush());
    }
  }

  private boolean fillAllKeys() {
    boolean changed = false;
    for (Node node : plan.graph().nodes) {
      if (node.standIn == null && !store.context().isRemoved(node.entity)) {
        changed |= fillKeys(node);
      }
    }
    return changed;
  }

  private boolean fillKeys(Node node) {
    boolean changed = false;
    for (Association association : node.type.associations()) {
      KeyAttributes basics = association.keyAttributes();
      if (basics != null && association.storage() == Association.Storage.COLUMN) {
        for (Object target : association.slot().loadedTargets(node.entity)) {
          changed |= basics.fill(node.entity, target, store.journal());
        }
      }
    }
    for (Edge listing : node.listedBy) {
      KeyAttributes basics = listing.association().keyAttributes();
      changed |=
          basics != null && basics.fill(node.entity, listing.owner().entity, store.journal());
    }
    return changed;
  }

  /** The objects whose rows this call inserted. */
  public List<Object> inserted() {
    return inserted;
  }

  /** The other objects of the graph. */
  public List<Object> referenced() {
    Set<Object> own = Identity.setOf(inserted);
    return plan.graph().nodes.stream()
        .filter(node -> node.standIn == null && !own.contains(node.entity))
        .map(node -> node.entity)
        .toList();
  }

  public Plan summary() {
    Set<Object> own = Identity.setOf(inserted);
    return PersistPlanner.summary(plan.graph(), node -> own.contains(node.entity));
  }
}
