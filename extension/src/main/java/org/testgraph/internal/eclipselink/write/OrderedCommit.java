package org.testgraph.internal.eclipselink.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.persistence.exceptions.DatabaseException;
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
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.eclipselink.state.DeletedObjects;
import org.testgraph.internal.flush.WaitingPlans;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.sql.StepWriter;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Deletes;

/** Replaces the unit of work's commit manager for one flush, to write in a plan's order. */
final class OrderedCommit extends CommitManager {
  private final UnitOfWorkStore store;
  private final UnitOfWorkImpl uow;
  private final UnitMapping mapping;
  private final WaitingPlans own;
  private final WaitingPlans hooked;
  private final CommitManager replaced;
  private final StepWriter writer;
  private final boolean hasDeletes;
  private Set<Row> stillLinked = Set.of();
  private boolean begun;
  private boolean beginning;
  private boolean deleted;

  OrderedCommit(UnitOfWorkStore store, Changes changes, WaitingPlans own, WaitingPlans hooked) {
    super(store.uow());
    this.store = store;
    this.uow = store.uow();
    this.mapping = store.mapping();
    this.own = own;
    this.hooked = hooked;
    this.replaced =
        uow.getCommitManager() instanceof OrderedCommit earlier
            ? earlier.replaced
            : uow.getCommitManager();
    ManagedWriter objects = new ManagedWriter(store, this);
    this.writer =
        new StepWriter(store, store.database(), objects, changes, own.expected().repeated());
    this.hasDeletes = !changes.allDeletes().batches().isEmpty();
    setCommitOrder(replaced.getCommitOrder());
  }

  void beforeFlush() {
    writer.beforeFlush();
  }

  /** Whether this commit takes over the flush's deletes. */
  boolean ordersDeletes() {
    return hasDeletes || !hooked.isEmpty();
  }

  void uninstall() {
    uow.setCommitManager(replaced);
  }

  /** Does the deletes by id, where the flush had no removed object and so did not ask for any. */
  void finish() {
    if (hasDeletes && !deleted) {
      begin();
      writer.afterUpdate(List.of(), entity -> true, Deletes.NONE);
      uow.writesCompleted();
    }
    // A flagged row that no criterion hides shows in its referrers again.
    stillLinked.forEach(store.loader()::refresh);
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
      new ListPositions(store).vacate();
      writer.beforeUpdate();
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

  /** EclipseLink nulls the join column of a deleted member that left a list, even if NOT NULL. */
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
        && mapping.associations().keySet().stream()
            .anyMatch(each -> each.mappedBy() != null && mapping.attribute(each).mapping() == one);
  }

  /** Writes an update now, ahead of its turn. */
  void update(ObjectChangeSet changes) {
    Object entity = changes.getUnitOfWorkClone();
    if (!isProcessedCommit(entity)) {
      UpdateObjectQuery query = new UpdateObjectQuery();
      query.setIsExecutionClone(true);
      query.setDescriptor(mapping.descriptorOf(entity));
      query.setObjectChangeSet(changes);
      query.setObject(entity);
      query.cascadeOnlyDependentParts();
      uow.executeQuery(query);
      runDeferredCalls();
    }
  }

  /** Writes the remaining changes of an object that goes before the provider's own updates. */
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
      for (Object[] call : getDeferredCalls().values().stream().flatMap(List::stream).toList()) {
        ((DatabaseQueryMechanism) call[1]).executeDeferredCall((DatasourceCall) call[0]);
      }
      getDeferredCalls().clear();
    }
  }

  @Override
  @SuppressWarnings("rawtypes") // as EclipseLink 4 declares it
  public void deleteAllObjects(List objects) {
    DeletedObjects.showAll(uow);
    List<Object> removed = DeletedObjects.of(uow);
    if (!ordersDeletes() || deleted) {
      super.deleteAllObjects(new ArrayList<>(removed));
      return;
    }
    deleted = true;
    Predicate<Object> planned =
        each -> own.removed().contains(each) || hooked.removed().contains(each);
    uow.getDeletionDependencies().clear();
    setIsActive(true);
    try {
      begin();
      own.expected().repeated().putAll(hooked.expected().repeated());
      writer.afterUpdate(removed, planned, hooked.deletes());
      stillLinked = FlaggedObjects.letGo(store, removed.stream().filter(planned).toList());
    } catch (DatabaseException refused) {
      if (own == hooked) { // there is no call of ours around this flush
        mapping.schema().forget();
      }
      throw refused;
    } finally {
      reinitialize();
      setIsActive(false);
      hooked.clear();
    }
  }
}
