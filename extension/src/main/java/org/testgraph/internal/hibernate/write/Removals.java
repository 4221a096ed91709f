package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.hibernate.action.internal.CollectionRemoveAction;
import org.hibernate.action.internal.EntityDeleteAction;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.engine.spi.SelfDirtinessTracker;
import org.hibernate.engine.spi.Status;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.hibernate.persister.entity.EntityPersister;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.MemberAccess;
import org.testgraph.internal.hibernate.state.OwnedCollections;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Identity;

/**
 * The removed objects whose deletes a flush has taken from Hibernate, to run them in a plan's
 * order. Hibernate still knows them as removed, but writes nothing for them.
 */
final class Removals {
  private final SessionStore store;
  private final EventSource session;
  private final PersistenceContext context;
  private final Set<Object> known = Identity.set();
  final List<Object> objects = new ArrayList<>();

  Removals(SessionStore store) {
    this.store = store;
    this.session = store.session();
    this.context = session.getPersistenceContextInternal();
  }

  /** Removes this one object as Hibernate would, with no callback and without cascading. */
  static void schedule(SessionStore store, Object entity) {
    mark(store, entity);
    store.session().getActionQueue().addAction(action(store, entity));
  }

  /**
   * Hibernate nulls the links to a removed object in those that it removes next, and fails if they
   * are required. The plan orders them instead. Only a private field can tell Hibernate so.
   */
  static void keepLinksTo(EventSource session, Object entity) {
    PersistenceContext context = session.getPersistenceContextInternal();
    EntityEntry entry = context.getEntry(entity);
    MemberAccess keys = MemberAccess.ofHibernate(context.getClass(), "nullifiableEntityKeys", true);
    if (entry != null && keys != null && keys.peek(context) instanceof Set<?> nullified) {
      nullified.remove(entry.getEntityKey());
    }
  }

  static EntityDeleteAction action(SessionStore store, Object entity) {
    EntityEntry entry = store.entry(entity);
    return new EntityDeleteAction(
        entry.getId(),
        entry.getDeletedState(),
        entry.getVersion(),
        entity,
        entry.getPersister(),
        false,
        store.session());
  }

  private static void mark(SessionStore store, Object entity) {
    EntityEntry entry = store.entry(entity);
    EntityPersister persister = entry.getPersister();
    entry.setDeletedState(storedState(entry, entity));
    store
        .session()
        .getInterceptor()
        .onRemove(
            entity,
            entry.getId(),
            entry.getDeletedState(),
            persister.getPropertyNames(),
            persister.getPropertyTypes());
    store.session().getPersistenceContextInternal().setEntryStatus(entry, Status.DELETED);
  }

  private static Object[] storedState(EntityEntry entry, Object entity) {
    return entry.getLoadedState() == null
        ? entry.getPersister().getValues(entity)
        : entry.getLoadedState().clone();
  }

  boolean has(Object entity) {
    return known.contains(entity);
  }

  /** With {@code planned}, a plan has the object's links and parts, and has run its callbacks. */
  void take(Object entity, boolean planned) {
    if (!known.add(entity)) {
      return;
    }
    objects.add(entity);
    EntityEntry entry = store.entry(entity);
    if (entry.getStatus() == Status.DELETED) {
      session.getActionQueue().unScheduleDeletion(entry, entity);
      entry.setDeletedState(
          storedState(entry, entity)); // or the flush would null links to fit its own order
    } else {
      mark(store, entity);
    }
    if (entity instanceof SelfDirtinessTracker tracker) {
      tracker.$$_hibernate_clearDirtyAttributes();
    }
    if (planned) {
      EntityType type = store.model().typeOf(entity);
      for (MappedProperty property : store.mapping().entity(type).properties()) {
        if (property.value() instanceof Collection many
            && !many.getElement().getType().isEntityType()
            && store.shortcuts().isReadAfterDelete(type)) {
          // The plan has loaded the collections of entities.
          OwnedCollections.of(session, entity, property)
              .forEach(PersistentCollection::forceInitialization);
        }
        if (property.value() instanceof Collection many && needsHibernate(type, property)) {
          removeRows(entity, property, many);
        }
      }
      OwnedCollections.evict(store.mapping(), session, entity, property -> true);
      // A flush passes over an object in this state. For a removed one it would take out the
      // rows of every collection, and fail on the links that a flagged row keeps.
      context.setEntryStatus(entry, Status.LOADING);
    }
  }

  private void removeRows(Object entity, MappedProperty property, Collection many) {
    for (PersistentCollection<?> wrapper : OwnedCollections.of(session, entity, property)) {
      Object key = context.getCollectionEntry(wrapper).getLoadedKey();
      if (key != null) {
        session.getInterceptor().onCollectionRemove(wrapper, key);
        CollectionRemoveAction action =
            new CollectionRemoveAction(
                wrapper, store.mapping().persister(many), key, false, session);
        action.beforeExecutions();
        session.getActionQueue().execute(action);
      }
    }
  }

  /**
   * Whether Hibernate is to take out a collection's rows, because it does more than delete them.
   */
  private boolean needsHibernate(EntityType type, MappedProperty property) {
    Collection many = (Collection) property.value();
    if (many.isInverse()) {
      return false;
    }
    return many.isOneToMany()
        ? store.shortcuts().areCollectionsHeard() && !store.shortcuts().isSoftDeleted(type)
        : !store.shortcuts().hasPlainRows(type, property);
  }

  /**
   * Comes after the flush. A flagged row is updated where it loses a link to a row that really
   * goes.
   */
  void afterFlush() {
    for (Object entity : objects) {
      EntityEntry entry = store.context().entry(entity);
      if (entry != null && entry.getStatus() == Status.LOADING) {
        context.setEntryStatus(entry, Status.DELETED);
        if (store.shortcuts().isSoftDeleted(store.model().typeOf(entity))) {
          FlaggedObjects.writeLostLinks(store, entity);
        }
      }
    }
  }
}
