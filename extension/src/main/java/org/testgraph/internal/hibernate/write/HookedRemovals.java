package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.flush.WaitingPlans;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.RemoveHook;

/** Tells a session of the hook's plans, which wait for its next flush. */
final class HookedRemovals {
  final WaitingPlans plans = new WaitingPlans();

  /** The removed objects that the flush has not been told of yet. */
  final List<Object> fresh = new ArrayList<>();

  HiddenLinks hidden = new HiddenLinks();

  /** Whether the order of the deletes in Hibernate's queue is no longer the application's. */
  boolean hasReorderedDeletes;

  private @Nullable RemoveHook hook;

  /** Hibernate is removing the entity, and finishes that. */
  void plan(SessionStore store, Object entity, Supplier<RemoveHook> maker) {
    RemoveHook own = hook == null ? maker.get() : hook;
    hook = own;
    add(store, own.beforeRemove(store, List.of(entity)), entity);
  }

  /** Plans what had to wait for the flush, and tells whether there was any. */
  boolean planTheRest(SessionStore store) {
    Changes last = hook == null ? Changes.NONE : hook.beforeFlush(store);
    add(store, last, null);
    return !last.equals(Changes.NONE);
  }

  private void add(SessionStore store, Changes changes, @Nullable Object underWay) {
    if (!changes.equals(Changes.NONE)) {
      hidden.find(store, changes, WriteChecks.check(store, changes));
    }
    for (Object entity : changes.deletedObjects(store.context())) {
      plans.removed().add(entity);
      fresh.add(entity);
      if (entity != underWay && !store.context().isRemoved(entity)) {
        Removals.schedule(store, entity);
      }
    }
    plans.add(store.context(), changes);
  }

  /** Whether there is still something to do: a session can be cleared, and a removal taken back. */
  boolean areWaiting(EventSource session) {
    for (Object entity : plans.removed()) {
      EntityEntry entry = session.getPersistenceContextInternal().getEntry(entity);
      if (entry != null && Entries.isRemoved(entry)) {
        return true;
      }
    }
    boolean reordered = hasReorderedDeletes;
    clear();
    hasReorderedDeletes = reordered;
    return reordered;
  }

  void clear() {
    hidden = new HiddenLinks();
    hasReorderedDeletes = false;
    plans.clear();
    fresh.clear();
  }
}
