package org.testgraph.internal.eclipselink;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.persistence.internal.databaseaccess.DatasourceCall;
import org.eclipse.persistence.internal.queries.DatabaseQueryMechanism;
import org.eclipse.persistence.internal.sessions.CommitManager;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.DatabaseMapping;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.eclipse.persistence.mappings.OneToOneMapping;
import org.eclipse.persistence.queries.UpdateObjectQuery;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Writer;

/** Stands in for the unit of work's commit manager for one flush, to write in a plan's order. */
final class OrderedCommit extends CommitManager {
  private final UnitOfWorkImpl uow;
  private final UnitMapping mapping;
  private final FlushListener flushes;
  private final Flush flush;
  private final CommitManager replaced;
  private final Writer writer;
  private final ListPositions positions;
  private boolean begun;
  private boolean beginning;
  private boolean deleted;

  private OrderedCommit(UnitOfWorkStore store, FlushListener flushes, Flush flush) {
    super(store.uow());
    this.uow = store.uow();
    this.mapping = store.mapping();
    this.flushes = flushes;
    this.flush = flush;
    this.replaced =
        uow.getCommitManager() instanceof OrderedCommit earlier
            ? earlier.replaced
            : uow.getCommitManager();
    this.writer = new SqlWriter(store, this);
    this.positions = new ListPositions(store);
    setCommitOrder(replaced.getCommitOrder());
  }

  static OrderedCommit install(UnitOfWorkStore store, FlushListener flushes, Flush flush) {
    OrderedCommit commit = new OrderedCommit(store, flushes, flush);
    store.uow().setCommitManager(commit);
    return commit;
  }

  void uninstall() {
    uow.setCommitManager(replaced);
  }

  /** Does the deletes by id, where the flush had no removed object and so did not ask for any. */
  void finish() {
    Flush.Deleter deleter = flush.deleter();
    if (deleter != null && !deleted) {
      deleter.delete(writer, List.of(), List.of());
      uow.writesCompleted();
    }
  }

  @Override
  public void commitAllObjectsWithChangeSet(UnitOfWorkChangeSet changes) {
    DeletedObjects.showAll(uow);
    super.commitAllObjectsWithChangeSet(changes);
  }

  private void begin() {
    if (!begun) {
      begun = true;
      beginning = true;
      positions.vacate();
      flush.first().forEach(writes -> writes.accept(writer));
      beginning = false;
    }
  }

  @Override
  protected void commitNewObjectsForClassWithChangeSet(UnitOfWorkChangeSet changes, Class<?> type) {
    begin();
    super.commitNewObjectsForClassWithChangeSet(changes, type);
  }

  @Override
  protected void commitChangedObjectsForClassWithChangeSet(
      UnitOfWorkChangeSet changes, Class<?> type) {
    begin();
    super.commitChangedObjectsForClassWithChangeSet(changes, type);
  }

  /**
   * EclipseLink nulls the join column of a deleted member that left a list, even if it is NOT NULL.
   */
  @Override
  public void addDataModificationEvent(DatabaseMapping written, Object[] event) {
    boolean moot =
        written instanceof OneToManyMapping many
            && "objectRemoved".equals(event[0])
            && uow.isObjectDeleted(many.getContainerPolicy().unwrapIteratorResult(event[2]));
    if (written instanceof ManyToManyMapping && "objectRemoved".equals(event[0])) {
      // Not put off: the join row may have a unique position or member that is to be reused.

      written.performDataModificationEvent(event, uow);
    } else if (!moot && !repeatsOwningSide(written)) {
      super.addDataModificationEvent(written, event);
    }
  }

  /** EclipseLink would insert a one-to-one's join row twice, once for each side. */
  private boolean repeatsOwningSide(DatabaseMapping written) {
    return written instanceof OneToOneMapping one
        && one.hasRelationTable()
        && mapping.associations().entrySet().stream()
            .anyMatch(
                entry ->
                    entry.getValue().attribute().mapping() == written
                        && entry.getKey().mappedBy() != null);
  }

  /** Writes an update now, ahead of its turn. */
  void update(ObjectChangeSet changes) {
    Object entity = changes.getUnitOfWorkClone();
    if (!isProcessedCommit(entity)) {
      UpdateObjectQuery query = new UpdateObjectQuery();
      query.setIsExecutionClone(true);
      query.setDescriptor(mapping.entityOf(entity).descriptor());
      query.setObjectChangeSet(changes);
      query.setObject(entity);
      query.cascadeOnlyDependentParts();
      uow.executeQuery(query);
      runDeferredCalls();
    }
  }

  /**
   * Writes what is left of the changes of an object that goes before the provider's own updates.
   */
  void updateBeforeDelete(Object entity) {
    if (beginning
        && uow.getUnitOfWorkChangeSet().getObjectChangeSetForClone(entity)
            instanceof ObjectChangeSet changes
        && changes.hasChanges()) {
      update(changes);
      unmark(entity);
    }
  }

  void unmark(Object entity) {
    getCommitState().remove(entity);
  }

  /** Inserts the rows of secondary tables now, which EclipseLink would leave to the very end. */
  void runDeferredCalls() {
    if (hasDeferredCalls()) {
      getDeferredCalls()
          .values()
          .forEach(
              calls ->
                  calls.forEach(
                      call ->
                          ((DatabaseQueryMechanism) call[1])
                              .executeDeferredCall((DatasourceCall) call[0])));
      getDeferredCalls().clear();
    }
  }

  @Override
  @SuppressWarnings("rawtypes") // as EclipseLink 4 declares it
  public void deleteAllObjects(List objects) {
    DeletedObjects.showAll(uow);
    List<Object> removed = DeletedObjects.of(uow);
    Flush.Deleter deleter = flush.deleter() != null ? flush.deleter() : flushes.hookDeleter();
    if (deleter == null || deleted) {
      super.deleteAllObjects(new ArrayList<>(removed));
      return;
    }
    deleted = true;
    Map<Boolean, List<Object>> byPlan =
        removed.stream().collect(Collectors.partitioningBy(flushes.planned()::contains));
    uow.getDeletionDependencies().clear();
    setIsActive(true);
    try {
      deleter.delete(
          writer, byPlan.getOrDefault(true, List.of()), byPlan.getOrDefault(false, List.of()));
    } finally {
      reinitialize();
      setIsActive(false);
      flushes.deleted();
    }
  }
}
