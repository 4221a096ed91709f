package org.testgraph.internal.hibernate.write;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;
import org.hibernate.FlushMode;
import org.hibernate.JDBCException;
import org.hibernate.SessionEventListener;
import org.hibernate.event.spi.DeleteEvent;
import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;
import org.testgraph.internal.hibernate.internals.CollectionEntries;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.hibernate.state.SessionState;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.RemoveHook;

/**
 * Steers the flushes of one session: those that a call asks for, and the next one after the hook
 * has run. Any other flush goes as Hibernate would have it.
 */
final class Steering implements SessionEventListener {
  private static final long serialVersionUID = 1L;

  final transient SessionState state;
  private final transient UnitMapping mapping;
  private final transient EventSource session;
  private final transient HookedRemovals hooked = new HookedRemovals();
  private transient @Nullable SteeredFlush current;

  Steering(UnitMapping mapping, EventSource session) {
    this.mapping = mapping;
    this.session = session;
    this.state = new SessionState(mapping, session);
    session.getEventListenerManager().addListener(this);
  }

  void write(SessionStore store, Changes changes) {
    if (current != null
        || state.isFlushSuspended()
        || FlushListener.isFlushing(session)
        || session.getPersistenceContextInternal().isFlushing()) {
      throw new GraphException(
          "TestGraph cannot write from a callback that runs during a flush, or during another of"
              + " its calls. Make the call before or after that.");
    }

    SteeredFlush flush = new SteeredFlush(store, changes, hooked);
    store.beforeWrite().run();
    try {
      steer(flush, () -> flush.run(session::flush));
    } catch (JDBCException failure) {
      throw RefusedInsert.of(failure, mapping.model(), changes);
    }
  }

  private void steer(SteeredFlush flush, Runnable work) {
    current = flush;
    try {
      work.run();
    } finally {
      current = null;
      hooked.clear();
    }
  }

  /** {@code provider} is Hibernate's own flush. */
  void flush(Runnable provider) {
    if (state.isFlushSuspended()) {
      return;
    }
    if (current != null) {
      provider.run();
    } else if (hooked.areWaiting(session)) {
      SteeredFlush flush = new SteeredFlush(passiveStore(), Changes.NONE, hooked);
      steer(flush, () -> explained(() -> flush.run(provider)));
    } else {
      try {
        provider.run();
      } catch (RuntimeException | Error failure) {
        current = null;
        throw failure;
      }
      finishHook(provider);
    }
  }

  /** Ends a flush in which the hook has met an orphan. */
  void finishHook(Runnable provider) {
    SteeredFlush flush = current;
    if (flush != null) {
      steer(flush, () -> explained(() -> flush.finish(provider)));
    }
  }

  /** There is no call of ours around this flush to have the schema read anew. */
  private void explained(Runnable work) {
    try {
      work.run();
    } catch (JDBCException refused) {
      mapping.schema().forget();
      throw refused;
    }
  }

  /** Hibernate's own flush before a query would run the hook's deletes without its other steps. */
  void beforeQuery() {
    if (current == null
        && !FlushListener.isFlushing(session)
        && hooked.areWaiting(session)
        && session.isTransactionInProgress()
        && !session.getHibernateFlushMode().lessThan(FlushMode.AUTO)) {
      session.flush();
      // Hibernate may have prepared its collections for that flush already, and not do so again.
      new CollectionEntries(session).prepareForFlush();
    }
  }

  void beforeRemove(Object entity, Supplier<RemoveHook> maker) {
    hooked.plan(passiveStore(), entity, maker);
  }

  /** Whether a plan keeps an object that Hibernate takes for an orphan, or deletes it itself. */
  boolean spares(Object entity) {
    Object resolved = HibernateProxies.ALL.resolve(entity);
    return (current != null && current.hasTakenOver(resolved))
        || (session.getPersistenceContextInternal().getCascadeLevel() > 0 && keeps(resolved));
  }

  /** Keeps Hibernate from running the deletes that it has queued along with an early update. */
  void holdDeletes() {
    requireNonNull(current).takeOverDeletes();
  }

  boolean keeps(Object entity) {
    return hooked.plans.kept().contains(entity) || (current != null && current.keeps(entity));
  }

  void afterDelete(DeleteEvent event, boolean outermost) {
    Object entity = HibernateProxies.ALL.resolve(event.getObject());
    if (hooked.plans.removed().contains(entity)) {
      new Entries(session).keepLinksTo(entity);
    }
    if (current == null
        && outermost
        && FlushListener.isFlushing(session)
        && hooked.areWaiting(session)) {
      current = new SteeredFlush(passiveStore(), Changes.NONE, hooked);
    }
    if (current != null) {
      current.afterDelete(entity, event.isOrphanRemovalBeforeUpdates(), outermost);
    }
    if (outermost) {
      hooked.plans.kept().clear();
    }
  }

  SessionStore passiveStore() {
    return open(new Journal(), () -> {});
  }

  SessionStore open(Journal journal, Runnable beforeWrite) {
    state.catchUp();
    SessionStore store = SessionStore.open(mapping, session, this, journal, beforeWrite);
    if (current == null
        && !FlushListener.isFlushing(session)
        && DeletedReferences.loadRemoved(store)) {
      hooked.hasReorderedDeletes = true;
    }
    return store;
  }

  @Override
  @CalledByHibernate
  public void transactionCompletion(boolean committed) {
    if (!committed) {
      hooked.clear();
    }
  }
}
