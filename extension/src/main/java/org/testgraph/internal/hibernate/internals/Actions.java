package org.testgraph.internal.hibernate.internals;

import org.hibernate.action.internal.CollectionRemoveAction;
import org.hibernate.action.internal.DelayedPostInsertIdentifier;
import org.hibernate.action.internal.EntityDeleteAction;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.engine.spi.Status;
import org.hibernate.event.spi.EventSource;
import org.hibernate.persister.collection.CollectionPersister;

/** A session's queue of the writes that Hibernate has not sent yet. */
public record Actions(EventSource session) {
  public void sendInserts() {
    session.getActionQueue().executeInserts();
  }

  public void sendAll() {
    session.getActionQueue().executeActions();
  }

  public boolean hasInsertsOrDeletes() {
    return session.getActionQueue().areInsertionsOrDeletionsQueued();
  }

  /** Queues the delete of an object that is marked as removed. */
  public void queueDelete(Object entity) {
    session.getActionQueue().addAction(deleteOf(entity));
  }

  /**
   * Deletes the row of an object that is marked as removed, with Hibernate's callbacks and
   * listeners after it.
   */
  public void sendDelete(Object entity) {
    session.getActionQueue().execute(deleteOf(entity));
  }

  private EntityDeleteAction deleteOf(Object entity) {
    EntityEntry entry = new Entries(session).require(entity);
    return new EntityDeleteAction(
        entry.getId(),
        entry.getDeletedState(),
        entry.getVersion(),
        entity,
        entry.getPersister(),
        /* isCascadeDeleteEnabled= */ false,
        session);
  }

  /**
   * Takes an object's delete out of the queue, and tells whether it was there. The object stays
   * marked as removed.
   */
  public boolean cancelDelete(Object entity) {
    EntityEntry entry = new Entries(session).require(entity);
    if (entry.getStatus() != Status.DELETED) {
      return false;
    }
    session.getActionQueue().unScheduleDeletion(entry, entity);
    return true;
  }

  /**
   * The same for a proxy that was removed without being loaded; {@code withId} is any object that
   * has its id.
   */
  public void cancelUnloadedDelete(Object withId) {
    session.getActionQueue().unScheduleUnloadedDeletion(withId);
  }

  /** Deletes the stored rows of a collection, so that Hibernate's listeners hear of that. */
  public void sendRemoval(PersistentCollection<?> wrapper, CollectionPersister persister) {
    Object key = session.getPersistenceContextInternal().getCollectionEntry(wrapper).getLoadedKey();
    if (key != null) {
      session.getInterceptor().onCollectionRemove(wrapper, key);
      CollectionRemoveAction action =
          new CollectionRemoveAction(wrapper, persister, key, /* emptySnapshot= */ false, session);
      action.beforeExecutions();
      session.getActionQueue().execute(action);
    }
  }

  /** Whether the key is a provisional one, of an object whose IDENTITY insert is still queued. */
  public static boolean isProvisional(EntityKey key) {
    return key.getIdentifier() instanceof DelayedPostInsertIdentifier;
  }
}
