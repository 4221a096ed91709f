package org.testgraph.internal.hibernate.internals;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import java.util.function.Consumer;
import org.hibernate.LockMode;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.engine.spi.Status;
import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;

/** Reads and changes the states that a session's entries have. */
public record Entries(EventSource session) {
  private PersistenceContext context() {
    return session.getPersistenceContextInternal();
  }

  EntityEntry require(Object entity) {
    return requireNonNull(context().getEntry(entity));
  }

  /** Whether the object is managed, writable and not removed. */
  public static boolean isManaged(EntityEntry entry) {
    return entry.getStatus() == Status.MANAGED;
  }

  public static boolean isReadOnly(EntityEntry entry) {
    return entry.getStatus() == Status.READ_ONLY;
  }

  /** Whether the object is removed, by Hibernate or by a plan. */
  public static boolean isRemoved(EntityEntry entry) {
    return entry.getDeletedState() != null;
  }

  /** Whether Hibernate's flush would treat the object as a removed one. */
  public static boolean isShownAsRemoved(EntityEntry entry) {
    return entry.getStatus() == Status.DELETED;
  }

  /** Whether the object is being loaded, or {@link #hideFromFlush} has given it that state. */
  public static boolean isLoading(EntityEntry entry) {
    return entry.getStatus() == Status.LOADING;
  }

  /** Whether the object's row has been deleted, or the entry is from {@link #addAsGone}. */
  public static boolean isGone(EntityEntry entry) {
    return entry.getStatus() == Status.GONE;
  }

  /**
   * The values as they were loaded or last flushed; null for a read-only object. A change to the
   * array changes the entry.
   */
  public static @Nullable Object @Nullable [] loadedValues(EntityEntry entry) {
    return entry.getLoadedState();
  }

  /**
   * The values that a removed object's row is taken to have. A change to the array changes the
   * entry.
   */
  public static @Nullable Object[] removedValues(EntityEntry entry) {
    return entry.getDeletedState();
  }

  /**
   * Marks just this object as removed. No callback runs, nothing cascades, and no delete is queued.
   */
  public void markRemoved(Object entity) {
    EntityEntry entry = require(entity);
    keepStoredValues(entity);
    session
        .getInterceptor()
        .onRemove(
            entity,
            entry.getId(),
            entry.getDeletedState(),
            entry.getPersister().getPropertyNames(),
            entry.getPersister().getPropertyTypes());
    context().setEntryStatus(entry, Status.DELETED);
  }

  /**
   * Takes a removed object's row to be as it is stored, or else the flush would null its links to
   * fit Hibernate's own order of deletes.
   */
  public void keepStoredValues(Object entity) {
    EntityEntry entry = require(entity);
    entry.setDeletedState(
        entry.getLoadedState() == null
            ? entry.getPersister().getValues(entity)
            : entry.getLoadedState().clone());
  }

  /** Makes a removed object managed again, once its delete is out of the queue. */
  public void restore(Object entity) {
    require(entity).setDeletedState(null);
    context().setEntryStatus(require(entity), Status.MANAGED);
  }

  /**
   * A flush passes over an object that is being loaded. For a removed object it would take out the
   * rows of every collection, and fail on the links that a flagged row keeps.
   */
  public void hideFromFlush(Object entity) {
    context().setEntryStatus(require(entity), Status.LOADING);
  }

  /** Undoes {@link #hideFromFlush}. */
  public void showAsRemoved(Object entity) {
    context().setEntryStatus(require(entity), Status.DELETED);
  }

  /**
   * Gives an object an entry that a flush passes over, with the id and the type of {@code like}.
   */
  public void addAsGone(Object entity, EntityEntry like) {
    context()
        .addEntry(
            entity,
            Status.GONE,
            /* loadedState= */ null,
            /* rowId= */ null,
            like.getId(),
            /* version= */ null,
            LockMode.NONE,
            /* existsInDatabase= */ false,
            like.getPersister(),
            /* disableVersionIncrement= */ false);
  }

  public void remove(Object entity) {
    context().removeEntry(entity);
  }

  /**
   * Runs work that is given a way to make the object look removed to Hibernate's listeners. The
   * look ends with the work, unless that has really removed the object.
   */
  public static void withLookOfRemoved(EntityEntry entry, Consumer<Runnable> work) {
    Status status = entry.getStatus();
    try {
      work.accept(() -> entry.setStatus(Status.DELETED));
    } finally {
      if (entry.getDeletedState() == null && entry.getStatus() != status) {
        entry.setStatus(status);
      }
    }
  }

  /**
   * Hibernate nulls the links to a removed object in the objects that it removes next, and fails if
   * they are required. The plan orders those deletes instead.
   */
  public void keepLinksTo(Object entity) {
    EntityEntry entry = context().getEntry(entity);
    if (entry != null
        && PrivateField.NULLIFIABLE_KEYS.read(context()) instanceof Set<?> nullified) {
      nullified.remove(entry.getEntityKey());
    }
  }

  /** Raises the version of an object's row by a statement of its own. */
  public void raiseVersion(Object entity) {
    EntityEntry entry = require(entity);
    entry.forceLocked(
        entity,
        entry.getPersister().forceVersionIncrement(entry.getId(), entry.getVersion(), session));
    entry.setLockMode(LockMode.WRITE);
  }
}
