package org.testgraph.internal.eclipselink.write;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.sessions.SessionEvent;
import org.eclipse.persistence.sessions.SessionEventAdapter;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.eclipselink.settings.Listeners;
import org.testgraph.internal.eclipselink.state.DeletedObjects;
import org.testgraph.internal.eclipselink.state.TransactionListener;
import org.testgraph.internal.flush.WaitingPlans;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.RemoveHook;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.RaiseRootVersion;

/**
 * Steers the flushes of one unit of work: those that a call asks for, and the next one after {@code
 * PreRemoveHook} has run. Any other flush goes as EclipseLink would have it.
 */
public final class FlushListener extends SessionEventAdapter {
  private static final String PROPERTY = FlushListener.class.getName();

  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;
  private @Nullable RemoveHook hook;
  private Set<Object> removedBefore = Set.of();
  final WaitingPlans hooked = new WaitingPlans();
  private @Nullable WaitingPlans requested;
  private List<RaiseRootVersion> rootVersions = List.of();
  private boolean calculating;
  private boolean recalculating;
  private @Nullable Object withoutRow;

  private FlushListener(UnitMapping mapping, UnitOfWorkImpl uow) {
    this.mapping = mapping;
    this.uow = uow;
  }

  public static FlushListener of(UnitMapping mapping, UnitOfWorkImpl uow) {
    if (uow.getProperties().get(PROPERTY) instanceof FlushListener known) {
      return known;
    }
    FlushListener listener = new FlushListener(mapping, uow);
    listener.calculating = uow.getUnitOfWorkChangeSet() != null && isCalledFromChangeCalculation();
    uow.setProperty(PROPERTY, listener);
    uow.getEventManager().addListener(listener);
    return listener;
  }

  /** A listener added in the middle of a commit has missed its start, as only the stack shows. */
  private static boolean isCalledFromChangeCalculation() {
    String method = UnitOfWorkImpl.class.getName() + ".calculateChanges";
    Predicate<StackWalker.StackFrame> isIt =
        frame -> method.equals(frame.getClassName() + "." + frame.getMethodName());
    return StackWalker.getInstance().walk(frames -> frames.anyMatch(isIt));
  }

  public FlushListener withHook(Supplier<RemoveHook> maker) {
    hook = hook == null ? maker.get() : hook;
    return this;
  }

  void write(UnitOfWorkStore store, Changes changes) {
    if (calculating || uow.getCommitManager().isActive() || requested != null) {
      throw new GraphException(
          "TestGraph cannot write from a callback that runs during a flush. Make the call before or"
              + " after the flush.");
    }
    WaitingPlans staged = new WaitingPlans();
    OrderedCommit commit = new OrderedCommit(store, changes, staged, hooked);
    new Staging(store, staged).addCall(changes);
    rootVersions = changes.saves().rootVersions();
    boolean discover = uow.shouldDiscoverNewObjects();
    boolean deletesFirst = uow.shouldPerformDeletesFirst();
    requested = staged;
    uow.setCommitManager(commit);
    try {
      Step.Update update = changes.saves().update();
      if (discover && update.walked().size() > NewObjectSearch.SAFE_DEPTH) {
        NewObjectSearch.discover(uow, update.walked());
        uow.setShouldDiscoverNewObjects(false);
      }
      if (update.deep()) {
        TransactionListener.of(mapping, uow).evictInsteadOfMerging();
      }
      // A plan's deletes need the updates that unlink their referrers.
      uow.setShouldPerformDeletesFirst(deletesFirst && !commit.ordersDeletes());
      commit.beforeFlush();
      requireNonNull(store.flusher()).run();
      checkExpectedLinks();
      commit.finish();
    } finally {
      rootVersions = List.of();
      requested = null;
      uow.setShouldDiscoverNewObjects(discover);
      uow.setShouldPerformDeletesFirst(deletesFirst);
      commit.uninstall();
    }
  }

  public void beforeRemove(List<Object> entities, Journal journal) {
    UnitOfWorkStore store = passiveStore(journal);
    Changes changes = requireNonNull(hook).beforeRemove(store, entities);
    new Staging(store, hooked).addHooked(changes, Identity.setOf(entities));
  }

  private UnitOfWorkStore passiveStore(Journal journal) {
    return UnitOfWorkStore.open(mapping, uow, journal, () -> {}, null);
  }

  @Override
  public void preCalculateUnitOfWorkChangeSet(SessionEvent event) {
    if (!recalculating) {
      calculating = true;
      DeletedObjects.showAll(uow);
      removedBefore = Identity.setOf(DeletedObjects.of(uow));
      if (mapping.hasEmbeddableKeys()) {
        forgetEmbeddables();
      }
    }
  }

  @Override
  public void postCalculateUnitOfWorkChangeSet(SessionEvent event) {
    if (recalculating) {
      return;
    }
    UnitOfWorkChangeSet changes = (UnitOfWorkChangeSet) event.getProperty("UnitOfWorkChangeSet");
    if (requested
        != null) { // a cascade from a referrer that keeps its link has restored a flagged object
      requested.removed().forEach(entity -> DeletedObjects.add(uow, entity));
    }
    spareKept();
    finishHook(changes);
    removedBefore = Set.of();
    CalculatedChanges calculated = new CalculatedChanges(mapping, uow, changes);
    rootVersions.forEach(calculated::raiseVersion);
    if ((requested != null || !hooked.isEmpty()) && calculated.cannotBeMerged()) {
      TransactionListener.of(mapping, uow).evictInsteadOfMerging();
    }
    checkExpectedLinks();
    Set<Object> planned = Identity.setOf(hooked.removed());
    planned.addAll(requested == null ? Set.of() : requested.removed());
    if (!planned.isEmpty() && uow.hasDeletedObjects()) {
      calculated.keepVersions(planned);
      DeletedObjects.leaveOut(uow, planned);
    }
    if (requested == null && !hooked.isEmpty()) {
      uow.setCommitManager(
          new OrderedCommit(passiveStore(new Journal()), Changes.NONE, hooked, hooked));
    }
    calculating = false;
  }

  /** Comes before the first write. */
  private void checkExpectedLinks() {
    if (requested != null || !hooked.isEmpty()) {
      UnitOfWorkStore store = passiveStore(new Journal());
      store.check(hooked.takeLockedIn(store.context()));
      store.check(requested == null ? Map.of() : requested.expected().takeLocked());
    }
  }

  /** A map that is loaded in a transaction registers its embeddable keys, and fails the flush. */
  private void forgetEmbeddables() {
    Map<?, ?> managed = uow.getCloneMapping();
    managed.keySet().removeIf(object -> mapping.model().find(object.getClass()) == null);
  }

  /** Takes back the orphan removal of kept objects, and of all that went with them. */
  private void spareKept() {
    if (!uow.hasDeletedObjects()) {
      return;
    }
    Deque<Object> queue = new ArrayDeque<>(hooked.kept());
    queue.addAll(requested == null ? Set.of() : requested.kept());
    while (!queue.isEmpty() && uow.hasDeletedObjects()) {
      Object entity = queue.poll();
      // One plan may have kept what a later one deletes.
      if (!removedBefore.contains(entity)
          && !hooked.removed().contains(entity)
          && uow.getDeletedObjects().remove(entity) != null) {
        mapping.model().typeOf(entity).associations().stream()
            .filter(association -> association.is(Flag.ORPHAN_REMOVAL))
            .forEach(association -> queue.addAll(association.slot().loadedTargets(entity)));
      }
    }
  }

  /**
   * Lets the hook finish. EclipseLink finds orphans only now, and tells no listener before it
   * deletes them.
   */
  private void finishHook(UnitOfWorkChangeSet changes) {
    if (hook == null) {
      return;
    }
    List<Object> orphans =
        DeletedObjects.of(uow).stream()
            .filter(entity -> !removedBefore.contains(entity) && !hooked.removed().contains(entity))
            .filter(entity -> Listeners.isHooked(mapping.descriptorOf(entity)))
            .toList();
    if (orphans.isEmpty() && hooked.isEmpty()) {
      return;
    }
    Journal journal = new Journal();
    UnitOfWorkStore store = passiveStore(journal);
    List<Object> unsaved = store.context().unsavedObjects();
    if (!orphans.isEmpty()) {
      beforeRemove(orphans, journal);
    }
    Changes last = hook.beforeFlush(store);
    if (orphans.isEmpty() && last.equals(Changes.NONE)) {
      return;
    }
    new Staging(store, hooked).addHooked(last, Set.of());
    unsaved.stream()
        .filter(entity -> !store.context().contains(entity))
        .forEach(new CalculatedChanges(mapping, uow, changes)::cancelInsert);
    IdentityHashMap<Object, Object> touched = new IdentityHashMap<>();
    journal.touched().stream()
        .filter(uow::isObjectRegistered)
        .forEach(entity -> touched.put(entity, entity));
    recalculating = true;
    try {
      uow.calculateChanges(touched, changes, true, false);
    } finally {
      recalculating = false;
    }
    spareKept();
  }

  /** EclipseLink minds a statement that finds no row only if the entity has a version. */
  boolean findsRowOf(Object entity, Runnable statement) {
    withoutRow = null;
    statement.run();
    return withoutRow != entity;
  }

  @Override
  public void noRowsModified(SessionEvent event) {
    withoutRow = event.getResult();
  }

  @Override
  public void postCommitUnitOfWork(SessionEvent event) {
    hooked.clear();
  }

  @Override
  public void postReleaseUnitOfWork(SessionEvent event) {
    calculating = false;
    hooked.clear();
  }
}
