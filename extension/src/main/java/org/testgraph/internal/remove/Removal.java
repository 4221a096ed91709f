package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.RemoveBlockedException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.store.ByCondition;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Preparation;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Store;

/**
 * A removal from its request to its {@link Changes}. It runs the callbacks, and changes objects in
 * ways that the journal can undo. It writes nothing.
 */
public final class Removal {
  /** How often a large removal plans anew because other transactions have changed its rows. */
  private static final int MOST_RACES = 3;

  private final Store store;
  private final SplitPlan whole;
  private final RemovePlan plan;
  private final RemovalLoader loader;
  private final Set<Object> kept = Identity.set();

  /** The objects that were managed when references were cleared; null if no check is needed. */
  private @Nullable Set<Object> cleaned;

  /** Plans the removal. With {@code loadAll}, no row is left to be changed by id. */
  Removal(Store store, RemoveRequest request, boolean loadAll) {
    this.store = store;
    this.whole = SplitPlan.of(store, request);
    this.plan = whole.byId();
    this.loader = new RemovalLoader(store, plan, loadAll);
  }

  /** Whether callbacks of objects that are not yet {@code announced} may unblock the plan. */
  boolean waitsForCallbacks(Set<Object> announced) {
    Stream<Row> unannounced =
        plan.deleted().values().stream()
            .filter(OldRow::isHeard)
            .map(OldRow::row)
            .filter(row -> !announced.contains(store.context().find(row)));
    return !plan.blockers().isEmpty()
        && new ClearableBlockers(store, plan.request(), plan.deletedTypes())
            .areForCallbacks(plan.blockers(), unannounced);
  }

  void refuseIfBlocked() {
    if (!plan.blockers().isEmpty()) {
      throw new RemoveBlockedException(PlanBuilder.summary(store, whole.changes()));
    }
  }

  /** Loads the deleted rows that need it. */
  Removal load() {
    loader.loadDeleted();
    return this;
  }

  /** Runs the callbacks of objects not yet {@code announced}; true if the plan is now outdated. */
  boolean runCallbacks(Set<Object> announced) {
    return new RemoveCallbacks(store, plan).run(announced);
  }

  /** Plans until no callback has put the plan out of date, and readies the objects. */
  public static Removal prepare(Store store, Supplier<RemoveRequest> request) {
    return store.isolation().forPlanning(() -> planAndReady(store, request));
  }

  private static Removal planAndReady(Store store, Supplier<RemoveRequest> request) {
    Set<Object> announced = Identity.set();
    boolean triedCallbacks = false;
    int races = 0;
    CleanUpCorrections corrections = new CleanUpCorrections(store);
    while (true) {
      Removal removal = new Removal(store, corrections.applyTo(request.get()), false);
      if (corrections.learnFrom(removal.plan)) {
        continue;
      }
      if (!triedCallbacks && removal.waitsForCallbacks(announced)) {
        store.beforeWrite().run();
        triedCallbacks = !removal.load().runCallbacks(announced);
        continue;
      }
      removal.refuseIfBlocked();
      if (removal.load().runCallbacks(announced) || removal.missesObjects()) {
        continue;
      }
      EntityType changed =
          removal.whole.large() == null ? null : removal.whole.large().lock().orElse(null);
      if (changed == null) {
        removal.clearReferences(List.of(), Set.of());
        return removal;
      }
      if (++races == MOST_RACES) {
        throw Conflicts.changed(changed);
      }
    }
  }

  private boolean missesObjects() {
    LargePart large = whole.large();
    if (large == null) {
      return false;
    }
    loader.loadReferrers();
    return large.missesObjects();
  }

  public Changes changes() {
    return whole.withLargePart(
        Changes.deleting(Preparation.keeping(kept), plan.deletes(plan.deleted())));
  }

  /** Puts the deletes around a save. Rows go first where they can, to free their unique values. */
  public Changes around(Changes save) {
    Map<Row, OldRow> early = new LinkedHashMap<>(plan.deleted());
    Map<Row, OldRow> late = new LinkedHashMap<>(plan.deleted());
    Set<Row> waiting = WaitingRows.of(store.shortcuts(), plan);
    early.keySet().removeAll(waiting);
    late.keySet().retainAll(waiting);
    Preparation preparation = save.preparation().and(Preparation.keeping(kept));
    return new Changes(
        ByCondition.NONE,
        preparation,
        plan.deletes(early),
        save.saves(),
        plan.deletes(late),
        List.of());
  }

  public boolean deletes(Row row) {
    return plan.deleted().containsKey(row);
  }

  /** Whether a key that no association maps has a part in the plan, or could come to have one. */
  boolean goesBeyondMapping() {
    return !plan.outside().writesNothing()
        || !plan.blockers().isEmpty()
        || plan.deletedTypes().stream()
            .anyMatch(type -> store.schema().referrers(type).size() > type.referrers().size());
  }

  /** The managed objects of the deleted rows. */
  public List<Object> objects() {
    return store.context().managed(plan.deleted().keySet());
  }

  /**
   * Clears every reference in memory to a deleted row. It is called again if more has been loaded.
   *
   * @param newObjects those that are to be inserted by the same flush
   * @param underWay the objects that the provider is removing itself
   */
  public void clearReferences(List<Object> newObjects, Set<Object> underWay) {
    loader.loadReferrers();
    kept.addAll(new ReferenceCleaner(store, plan, newObjects).run());
    objects().stream().filter(each -> !underWay.contains(each)).forEach(this::keepFormerMembers);
    boolean hasLinks = whole.large() != null || !plan.shown().isEmpty() || !plan.stored().isEmpty();
    cleaned = hasLinks && !loader.loadAll() ? Identity.setOf(store.context().objects()) : null;
    plan.stillLinked().forEach(store::evict);
    if (whole.large() != null) {
      whole.large().readyObjects();
    }
    for (RowLink shown : plan.shown()) {
      Row holder = shown.link().owner();
      Object entity = store.context().find(holder);
      if (holder.isStored()) {
        store.evict(holder);
        if (entity != null && !shown.association().slot().isLoaded(entity)) {
          store.context().bypassCache(entity, shown.association());
        }
      }
    }
    // The provider cascades from these itself, or hands them to a redirector, and knows no rules.
    for (Object entity : kept.isEmpty() ? List.of() : objects()) {
      EntityType type = store.model().typeOf(entity);
      for (Association association : type.associations()) {
        if (association.is(Flag.CASCADE_REMOVE)
            && (underWay.contains(entity) || store.shortcuts().isSoftDeleted(type))) {
          Slot slot = association.slot();
          slot.replace(entity, member -> kept.contains(member) ? null : member, store.journal());
        }
      }
    }
  }

  /** An inverse side may still list a member that has moved, which is no orphan of its holder. */
  private void keepFormerMembers(Object holder) {
    Context context = store.context();
    for (Association association : store.model().typeOf(holder).associations()) {
      if (association.storage() == Storage.INVERSE && association.is(Flag.ORPHAN_REMOVAL)) {
        association.slot().loadedTargets(holder).stream()
            .filter(member -> context.contains(member) && !context.isRemoved(member))
            .filter(member -> !deletes(store.rowOf(member)))
            .forEach(kept::add);
      }
    }
  }

  /** Reads anew the objects that the flush itself loaded before it changed their rows by id. */
  public void afterWrite() {
    plan.request().spared().afterDeleting(plan.deleted().keySet());
    if (whole.large() != null) {
      whole.large().afterWrite(requireNonNull(cleaned));
    }
    if (cleaned != null && !cleaned.containsAll(store.context().objects())) {
      Set<Row> rows = new HashSet<>();
      plan.shown().forEach(shown -> rows.add(shown.link().owner()));
      plan.stored().values().stream()
          .flatMap(List::stream)
          .forEach(link -> rows.addAll(List.of(link.owner(), link.target())));
      for (Row row : rows) {
        Object entity = row.isStored() && !deletes(row) ? store.context().find(row) : null;
        if (entity != null && !cleaned.contains(entity)) {
          store.loader().refresh(row);
        }
      }
    }
  }
}
