package org.testgraph.internal.eclipselink.state;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.persistence.internal.sessions.RepeatableWriteUnitOfWork;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.sessions.SessionEvent;
import org.eclipse.persistence.sessions.SessionEventAdapter;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Row;

/** Runs actions when a unit of work's transaction ends. */
public final class TransactionListener extends SessionEventAdapter {
  private static final String PROPERTY = TransactionListener.class.getName();

  private final UnitMapping mapping;
  private final UnitOfWorkImpl uow;
  private final List<Row> evicted = new ArrayList<>();
  private final Set<Row> evictedAtCommit = new HashSet<>();
  private final Set<EntityType> evictedTypes = new HashSet<>();
  private final Set<EntityType> evictedWhole = new HashSet<>();
  private final List<Runnable> onCommit = new ArrayList<>();
  private final List<Runnable> onRollback = new ArrayList<>();

  private boolean merges = true;

  private TransactionListener(UnitMapping mapping, UnitOfWorkImpl uow) {
    this.mapping = mapping;
    this.uow = uow;
  }

  public static TransactionListener of(UnitMapping mapping, UnitOfWorkImpl uow) {
    if (uow.getProperties().get(PROPERTY) instanceof TransactionListener known) {
      return known;
    }
    TransactionListener listener = new TransactionListener(mapping, uow);
    uow.setProperty(PROPERTY, listener);
    uow.getEventManager().addListener(listener);
    return listener;
  }

  /** Invalidates a row now and after the commit; until then, others can cache its old state. */
  public void evict(Row row) {
    if (row.type().has(Trait.READ_ONLY)) {
      // Read again now, its shared instance would show everybody what is not committed.
      evictedAtCommit.add(row);
      return;
    }
    SharedCache.invalidate(mapping, uow, row);
    if (evictedTypes.add(row.type())) {
      SharedCache.invalidateReferrersIfPartlyCached(mapping, row.type());
      FreshReads.distrust(mapping, uow, row.type());
    }
    evicted.add(row);
  }

  /** The same for every row of a hierarchy. */
  public void evictAll(EntityType hierarchy) {
    evictedWhole.add(hierarchy);
    if (!hierarchy.has(Trait.READ_ONLY)) {
      SharedCache.invalidateAll(mapping, uow, hierarchy);
      mapping
          .model()
          .concreteTypes(hierarchy.javaType())
          .forEach(type -> FreshReads.distrust(mapping, uow, type));
    }
  }

  /**
   * From now on, this context's commits invalidate what they changed instead of copying it to the
   * shared cache. EclipseLink copies by recursion, which a deep graph would overflow.
   */
  public void evictInsteadOfMerging() {
    if (uow instanceof RepeatableWriteUnitOfWork context) {
      context.setShouldStoreByPassCache(true);
      merges = false;
    }
  }

  public void add(Runnable committed, Runnable rolledBack) {
    onCommit.add(committed);
    onRollback.add(rolledBack);
  }

  @Override
  public void postCommitUnitOfWork(SessionEvent event) {
    if (!merges && uow.getUnitOfWorkChangeSet() instanceof UnitOfWorkChangeSet changes) {
      for (var ofClass : changes.getObjectChanges().entrySet()) {
        EntityType type = mapping.model().type(ofClass.getKey());
        ofClass.getValue().values().forEach(change -> evicted.add(new Row(type, change.getId())));
      }
    }
    evicted.addAll(evictedAtCommit);
    SharedCache.invalidateCommitted(mapping, uow, evicted);
    evictedWhole.forEach(hierarchy -> SharedCache.invalidateAll(mapping, uow, hierarchy));
    finish(onCommit);
  }

  @Override
  public void postReleaseUnitOfWork(SessionEvent event) {
    finish(onRollback);
  }

  private void finish(List<Runnable> actions) {
    List<Runnable> due = List.copyOf(actions);
    evicted.clear();
    evictedAtCommit.clear();
    FreshReads.trustAgain(uow);
    evictedTypes.clear();
    evictedWhole.clear();
    onCommit.clear();
    onRollback.clear();
    due.forEach(Runnable::run);
  }
}
