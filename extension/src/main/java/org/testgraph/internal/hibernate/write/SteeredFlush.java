package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.flush.ExpectedLinks;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.sql.StepWriter;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.OldRow;

/** One flush with the steps that go before and after it. */
final class SteeredFlush {
  private final SessionStore store;
  private final Changes changes;
  private final HookedRemovals hooked;
  private final ExpectedLinks expected = new ExpectedLinks();
  private final Set<Object> kept = Identity.set();
  private final Set<Object> planned = Identity.set();
  private final List<Object> justRemoved = new ArrayList<>();

  /** The orphans that Hibernate deletes ahead of its inserts, to free their unique keys. */
  private final Set<Object> goFirst = Identity.set();

  private final HiddenLinks hidden = new HiddenLinks();
  private final RaisedVersions versions;
  private final Removals removals;
  private final ManagedWriter objects;
  private final StepWriter writer;
  private boolean ordersDeletes;

  SteeredFlush(SessionStore store, Changes changes, HookedRemovals hooked) {
    this.store = store;
    this.hooked = hooked;
    this.changes = changes;
    List<Object> touched = WriteChecks.check(store, changes);
    DeletedReferences.loadFormerPartners(store, changes);
    hidden.find(store, changes, touched);
    this.versions = new RaisedVersions(store);
    this.removals = new Removals(store);
    this.objects = new ManagedWriter(store, changes);
    changes.preparation().kept().forEach(each -> kept.add(HibernateProxies.ALL.resolve(each)));
    expected.add(store.context(), changes);
    this.writer = new StepWriter(store, store.database(), objects, changes, expected.repeated());
  }

  boolean keeps(Object entity) {
    return kept.contains(entity);
  }

  boolean hasTakenOver(Object entity) {
    return removals.has(entity);
  }

  void run(Runnable flush) {
    store.steering().state.caches().lockWaiting();
    changes.preparation().restored().forEach(this::restore);
    if (hooked.areWaiting(store.session())) {
      hooked.planTheRest(store.steering().passiveStore());
    }
    planned.addAll(changes.deletedObjects(store.context()));
    versions.expectOfRoots(changes.saves().rootVersions());
    versions.expect(changes.allDeletes());
    objects.check(expected.takeLocked());
    writer.beforeFlush();
    if (!changes.allDeletes().batches().isEmpty()
        || !hooked.plans.removed().isEmpty()
        || hooked.hasReorderedDeletes) {
      takeOverDeletes();
    }
    hidden.beforeFlush(store).forEach(versions::note);
    ListPositions.prepare(store, member -> kept.contains(member) || removals.has(member));
    ObjectLink.copyKeys(changes.saves().update().keys(), store.journal());
    writer.beforeUpdate();
    flush.run();
    finish(flush);
  }

  private void restore(Object entity) {
    if (store.actions().cancelDelete(entity)) {
      store.entries().restore(entity);
    }
  }

  void takeOverDeletes() {
    objects.check(hooked.plans.takeLockedIn(store.context()));
    List<Object> removed = new ArrayList<>(hooked.fresh);
    if (!ordersDeletes) {
      ordersDeletes = true;
      removed.addAll(store.context().removedObjects());
      planned.forEach(entity -> removals.take(entity, true));
    }
    removed.addAll(justRemoved);
    for (Object entity : removed) {
      if (store.context().entry(entity) != null
          && store.context().isRemoved(entity)
          && !goFirst.contains(entity)
          && store.model().find(entity.getClass()) != null) {
        removals.take(entity, isPlanned(entity));
      }
    }
    justRemoved.clear();
    hooked.hidden.beforeFlush(store).forEach(versions::note);
    if (!hooked.fresh.isEmpty()) {
      versions.expect(hooked.plans.deletes());
    }
    hooked.fresh.clear();
  }

  private boolean isPlanned(Object entity) {
    return planned.contains(entity) || hooked.plans.removed().contains(entity);
  }

  /**
   * Hibernate has removed an object in the middle of the flush: an orphan, or one that it cascades
   * to.
   */
  void afterDelete(Object entity, boolean beforeUpdates, boolean outermost) {
    boolean entangled =
        hooked.plans.removed().contains(entity)
            && (hooked.fresh.size() > 1
                || hooked.plans.deletes().unlinks().stream().anyMatch(Step.Unlink::isInPlan));
    if (beforeUpdates && !entangled && !removals.has(entity)) {
      goFirst.add(entity);
    }
    justRemoved.add(entity);
    if (outermost
        && (ordersDeletes || !hooked.fresh.isEmpty())
        && !store.session().getPersistenceContextInternal().isFlushing()) {
      takeOverDeletes();
    }
  }

  /** Comes after Hibernate's own flush, and repeats that while the hook has more to write. */
  void finish(Runnable flush) {
    while (ordersDeletes && hooked.planTheRest(store.steering().passiveStore())) {
      takeOverDeletes();
      flush.run();
    }
    store.tracking().forgetUnwritten();
    removals.afterFlush();
    hidden.afterFlush(store);
    hooked.hidden.afterFlush(store);
    objects.afterFlush();
    if (ordersDeletes) {
      expected.repeated().putAll(hooked.plans.expected().repeated());
      List<Object> removed = removals.objects.stream().filter(store.context()::contains).toList();
      writer.afterUpdate(removed, this::isPlanned, hooked.plans.deletes());
      store.session().getJdbcCoordinator().executeBatch();
      changes.allDeletes().and(hooked.plans.deletes()).rows().stream()
          .map(OldRow::row)
          .filter(row -> row.isStored() && store.context().find(row) == null)
          .forEach(store.objects()::forget);
      FlaggedObjects.letGo(store, objects.flagged);
    }
    versions.raise();
    store.steering().state.caches().invalidateQueries(ordersDeletes);
  }
}
