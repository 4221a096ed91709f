package org.testgraph.internal.persist;

import jakarta.persistence.PersistenceException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.persist.PersistPlanner.PersistPlan;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Preparation;
import org.testgraph.internal.store.Saves;
import org.testgraph.internal.store.Store;

/**
 * A save from its roots to its {@link Changes}. It runs the callbacks, and mends the links of the
 * objects in ways that the journal can undo. It writes nothing.
 */
public final class Save {
  private final Store store;
  private final List<Object> inserted = new ArrayList<>();
  private final Set<Object> announced = Identity.set();
  private final Map<Side, List<Object>> waiting = new LinkedHashMap<>();
  private Preparation preparation = Preparation.NONE;
  private final Request request;
  private final Consumer<Object> failing;

  private PersistPlan plan;
  private LateCallbacks late;
  private Consumer<List<Object>> lateCheck = entities -> {};
  private boolean hasFailedLate;

  /** The graph's links when the first late callback came due. */
  private @Nullable List<Object> linksBefore;

  /**
   * What to save.
   *
   * @param others objects that belong to the graph even if the roots do not lead to them
   * @param removed objects that the same flush deletes
   * @param made the links of plain keys whose values are yet to be copied
   */
  public record Request(
      Ignored ignored,
      Collection<?> roots,
      Collection<?> others,
      Set<Object> removed,
      List<ObjectLink> made) {
    public static Request of(Ignored ignored, Collection<?> roots, List<ObjectLink> made) {
      return new Request(ignored, roots, List.of(), Set.of(), made);
    }
  }

  /** Plans or refuses, and readies the objects. */
  public static Save prepare(Store store, Request request) {
    return new Save(store, request, entity -> {});
  }

  /** {@code failing} gets the object whose callback is about to end the save. */
  public Save(Store store, Request request, Consumer<Object> failing) {
    this.failing = failing;
    this.store = store;
    this.request = request;

    Graph graph = new Graph(store, request.ignored, request.removed);
    plan = PersistPlanner.plan(graph, request.roots, request.others, request.made);
    late = new LateCallbacks(plan);

    settle();
  }

  /** Plans anew until no callback is left to run, because a callback may add to the graph. */
  private void settle() {
    while (readyObjects()) {
      planAnew();
    }
    if (!late.isEmpty()) {
      store.context().beforeEachInsert(this::announceLate);
    }
  }

  private void planAnew() {
    List<Object> known = new ArrayList<>(request.others);
    known.addAll(inserted);
    plan = PersistPlanner.plan(plan.graph().anew(), request.roots, known, request.made);
    late = new LateCallbacks(plan);
  }

  /** Whether the object's callbacks are late: they wait for the insert of an ancestor. */
  public boolean isLate(Object entity) {
    return late.has(entity);
  }

  /** {@code check} gets the objects whose late callbacks have just run, and may refuse them. */
  public void afterLateCallbacks(Consumer<List<Object>> check) {
    lateCheck = check;
  }

  /** Whether a late callback, or a check after one, has stopped the write between two inserts. */
  public boolean hasFailedLate() {
    return hasFailedLate;
  }

  /** Runs the callbacks that are due at an insert, and returns new steps if links have changed. */
  private Saves announceLate(Object entity) {
    if (!late.has(entity)) {
      return Saves.NONE;
    }
    hasFailedLate = true;
    Saves steps = announceFrom(entity);
    hasFailedLate = false;
    return steps;
  }

  private Saves announceFrom(Object entity) {
    linksBefore = linksBefore != null ? linksBefore : LateCallbacks.linksOf(plan.graph().nodes);
    List<Node> nodes = late.takeFrom(entity);
    List<Object> own = LateCallbacks.linksOf(nodes);
    nodes.forEach(this::announce);
    lateCheck.accept(nodes.stream().map(node -> node.entity).toList());
    if (own.equals(LateCallbacks.linksOf(nodes))
        && nodes.stream().noneMatch(plan.checks()::hasPostponed)
        && (!late.isEmpty() || linksBefore.equals(LateCallbacks.linksOf(plan.graph().nodes)))) {
      return Saves.NONE;
    }
    linksBefore = null;
    planAnew();
    settle();
    return InsertSteps.of(plan, announced);
  }

  /** Tells whether a callback has run. */
  private boolean readyObjects() {
    Graph graph = plan.graph();
    graph.edits.apply(graph, waiting);
    preparation = preparation.and(graph.edits.preparation(graph));
    NewObjectBackup backup = new NewObjectBackup(store.journal());
    List<Node> nodes = new ArrayList<>();
    boolean callbacks = false;
    Set<Object> known = Identity.setOf(inserted);
    for (Node node : plan.order().nodes()) {
      if (node.state == Node.State.NEW && !announced.contains(node.entity)) {
        if (!known.contains(node.entity)) {
          backup.take(node);
          inserted.add(node.entity);
        }
        if (!late.has(node.entity)) {
          nodes.add(node);
          callbacks |= graph.awaitsCallbacks(node);
        }
      }
    }
    if (callbacks) {
      store.beforeCallbacks(graph.removed, preparation.restored());
      // For all of them, because a callback may look at the ids of the objects before it.
      nodes.forEach(this::announce);
      ObjectLink.copyKeys(InsertSteps.keys(graph), store.journal());
    }
    return callbacks;
  }

  private void announce(Node node) {
    announced.add(node.entity);
    ObjectLink.copyKeys(node.doubleMappedKeys(), store.journal());
    try {
      store.context().prePersist(node.entity);
    } catch (RuntimeException failure) {
      plan.checks().recheck(node);
      failing.accept(node.entity);
      throw failure;
    }
  }

  public Changes changes() {
    return Changes.saving(preparation, InsertSteps.of(plan, announced));
  }

  /** Makes the edits that had to wait for the ids; tells whether another flush is needed. */
  public boolean afterWrite() {
    for (Node node : plan.graph().nodes) {
      node.savedAssociations().forEach(association -> association.slot().rehash(node.entity));
    }
    evictIgnored();
    boolean changed = ObjectLink.copyKeys(InsertSteps.keys(plan.graph()), store.journal());
    waiting.forEach(this::addLate);
    return changed || !waiting.isEmpty();
  }

  private void addLate(Side side, List<Object> members) {
    for (Object left : side.slot().add(side.node().entity, members, store.journal())) {
      if (!Entry.canHash(left)) {
        throw new PersistenceException(
            "Cannot add the %s to the set %s: its hashCode throws NullPointerException, even with its id. Set the attributes that hashCode reads."
                .formatted(store.model().typeOf(left), side.association()));
      }
    }
  }

  /** An ignored association may not show the stored links, so no cache must keep its owner. */
  private void evictIgnored() {
    Ignored ignored = plan.graph().ignored;
    for (Node node : ignored.isEmpty() ? List.<Node>of() : plan.graph().nodes) {
      if (node.savedAssociations().stream().anyMatch(each -> ignored.freezes(node.type, each))) {
        store.evict(store.rowOf(node.entity));
      }
    }
  }

  public boolean inserts(Object entity) {
    Node node = plan.graph().find(entity);
    return node != null && node.state == Node.State.NEW;
  }

  /** The objects whose rows this call inserts. */
  public List<Object> inserted() {
    return inserted;
  }

  /** The links of the graph, stored or only shown. */
  public List<ObjectLink> links() {
    Graph graph = plan.graph();
    return Stream.concat(graph.owningLinks.stream(), graph.inverseLinks.stream())
        .filter(graph::holds)
        .map(NodeLink::ofObjects)
        .toList();
  }

  /** The other objects of the graph. */
  public List<Object> referenced() {
    Set<Object> own = Identity.setOf(inserted);
    return plan.graph().nodes.stream()
        .filter(node -> node.managed == null && !own.contains(node.entity))
        .map(node -> node.entity)
        .toList();
  }
}
