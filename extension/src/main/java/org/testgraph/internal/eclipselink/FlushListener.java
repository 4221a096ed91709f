package org.testgraph.internal.eclipselink;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.sessions.SessionEvent;
import org.eclipse.persistence.sessions.SessionEventAdapter;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.settings.Listeners;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.remove.Hook;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Flush;

/**
 * Steers the flushes of one unit of work: those that a call asks for, and the next one after {@code
 * PreRemoveHook} has run. Any other flush goes as EclipseLink would have it.
 */
final class FlushListener extends SessionEventAdapter {
  private static final String PROPERTY = FlushListener.class.getName();

  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;
  private final Hook hook = new Hook();
  private final Set<Object> planned = Identity.set();
  private Set<Object> removedBefore = Set.of();
  private Flush hooked = new Flush();
  private @Nullable Flush requested;
  private boolean calculating;
  private boolean recalculating;
  private int writes;

  private FlushListener(UnitMapping mapping, UnitOfWorkImpl uow) {
    this.mapping = mapping;
    this.uow = uow;
  }

  static FlushListener of(UnitMapping mapping, UnitOfWorkImpl uow) {
    if (uow.getProperties().get(PROPERTY) instanceof FlushListener known) {
      return known;
    }
    FlushListener flushes = new FlushListener(mapping, uow);
    flushes.calculating = uow.getUnitOfWorkChangeSet() != null && isCalledFromChangeCalculation();
    uow.setProperty(PROPERTY, flushes);
    uow.getEventManager().addListener(flushes);
    return flushes;
  }

  /**
   * A listener that comes in the middle of a commit has missed its start, and nothing else tells.
   */
  private static boolean isCalledFromChangeCalculation() {
    return StackWalker.getInstance()
        .walk(
            frames ->
                frames.anyMatch(
                    frame ->
                        frame.getMethodName().equals("calculateChanges")
                            && frame.getClassName().equals(UnitOfWorkImpl.class.getName())));
  }

  /** The removed objects that a plan has seen to. */
  Set<Object> planned() {
    return planned;
  }

  void run(UnitOfWorkStore store, Flush flush) {
    if (calculating || uow.getCommitManager().isActive() || requested != null) {
      throw new GraphException(
          "TestGraph cannot write from a callback that runs during a flush. Make the call before or"
              + " after the flush.");
    }
    boolean discover = uow.shouldDiscoverNewObjects();
    boolean deletesFirst = uow.shouldPerformDeletesFirst();
    requested = flush;
    OrderedCommit commit = OrderedCommit.install(store, this, flush);
    try {
      if (discover && NewObjectSearch.wouldRecurseDeeply(flush)) {
        NewObjectSearch.discover(uow, flush.checked());
        uow.setShouldDiscoverNewObjects(false);
      }
      if (flush.isDeep()) {
        TransactionListener.of(mapping, uow).evictInsteadOfMerging();
      }
      // A plan's deletes need the updates that unlink their referrers.
      uow.setShouldPerformDeletesFirst(
          deletesFirst && flush.deleter() == null && hooked.deleter() == null);
      store.flusher().run();
      checkExpectedLinks();
      commit.finish();
    } finally {
      requested = null;
      uow.setShouldDiscoverNewObjects(discover);
      uow.setShouldPerformDeletesFirst(deletesFirst);
      commit.uninstall();
    }
  }

  void beforeRemove(List<Object> entities, Journal journal) {
    if (!entities.stream().allMatch(hook::isRunning)) {
      hook.beforeRemove(passiveStore(journal), entities, hooked);
    }
  }

  private UnitOfWorkStore passiveStore(Journal journal) {
    return UnitOfWorkStore.open(
        mapping,
        uow,
        journal,
        () -> {
          throw new IllegalStateException("A callback must not flush");
        });
  }

  Flush.@Nullable Deleter hookDeleter() {
    return hooked.deleter();
  }

  /** Called when the deletes of a flush are done. */
  void deleted() {
    planned.clear();
    hooked = new Flush();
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
    spareKept();
    applyHookToOrphans(changes);
    removedBefore = Set.of();
    CalculatedChanges calculated = new CalculatedChanges(mapping, uow, changes);
    Flush.Aggregate aggregate = requested == null ? null : requested.aggregate();
    if (aggregate != null) {
      calculated.raiseVersion(aggregate);
    }
    if ((requested != null || hooked.deleter() != null) && calculated.cannotBeMerged()) {
      TransactionListener.of(mapping, uow).evictInsteadOfMerging();
    }
    checkExpectedLinks();
    if (!planned.isEmpty() && uow.hasDeletedObjects()) {
      calculated.keepVersions(planned);
      DeletedObjects.leaveOut(uow, planned);
    }
    if (requested == null && hooked.deleter() != null) {
      OrderedCommit.install(passiveStore(new Journal()), this, hooked);
    }
    calculating = false;
  }

  /**
   * Comes before the flush's first write. What the hook expected counts while its rows are in the
   * context.
   */
  private void checkExpectedLinks() {
    if (hooked.expected().isEmpty() && (requested == null || requested.expected().isEmpty())) {
      return;
    }
    Context context = context();
    hooked.expected().keySet().removeIf(link -> context.find(link.referrer()) == null);
    for (Flush flush : requested == null ? List.of(hooked) : List.of(hooked, requested)) {
      Map<StoredLink, Boolean> expected = new LinkedHashMap<>(flush.expected());
      flush.expected().clear();
      passiveStore(new Journal()).check(expected);
    }
  }

  /**
   * Counts the statements that the unit of work has written with, to tell whether a callback has.
   */
  int writes() {
    return writes;
  }

  @Override
  public void postExecuteQuery(SessionEvent event) {
    if (event.getQuery().isModifyQuery()) {
      writes++;
    }
  }

  /**
   * Loading a map within a transaction registers its embeddable keys as entities, which fails the
   * flush.
   */
  private void forgetEmbeddables() {
    Map<?, ?> managed = uow.getCloneMapping();
    managed.keySet().removeIf(object -> mapping.model().find(object.getClass()) == null);
  }

  private Context context() {
    return passiveStore(new Journal()).context();
  }

  /** Takes back the orphan removal of kept objects, and of all that went with them. */
  private void spareKept() {
    Deque<Object> queue = new ArrayDeque<>(hooked.kept());
    queue.addAll(requested == null ? Set.of() : requested.kept());
    while (!queue.isEmpty() && uow.hasDeletedObjects()) {
      Object entity = queue.poll();
      if (!removedBefore.contains(entity) && uow.getDeletedObjects().remove(entity) != null) {
        mapping.model().typeOf(entity).associations().stream()
            .filter(
                association ->
                    association.is(org.testgraph.internal.model.Association.Flag.ORPHAN_REMOVAL))
            .forEach(association -> queue.addAll(association.slot().loadedTargets(entity)));
      }
    }
  }

  /** EclipseLink finds orphans only now, and tells no listener before it deletes them. */
  private void applyHookToOrphans(UnitOfWorkChangeSet changes) {
    List<Object> orphans =
        DeletedObjects.of(uow).stream()
            .filter(entity -> !removedBefore.contains(entity) && !planned.contains(entity))
            .filter(entity -> Listeners.isHooked(mapping.entityOf(entity).descriptor()))
            .toList();
    if (orphans.isEmpty()) {
      return;
    }
    Journal journal = new Journal();
    beforeRemove(orphans, journal);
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

  @Override
  public void postCommitUnitOfWork(SessionEvent event) {
    deleted();
  }

  @Override
  public void postReleaseUnitOfWork(SessionEvent event) {
    calculating = false;
    deleted();
  }
}
