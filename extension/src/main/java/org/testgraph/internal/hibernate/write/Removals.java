package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.Entries;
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

  private final Set<Object> known = Identity.set();
  final List<Object> objects = new ArrayList<>();

  Removals(SessionStore store) {
    this.store = store;
    this.session = store.session();
  }

  /** Removes this one object as Hibernate would, with no callback and without cascading. */
  static void schedule(SessionStore store, Object entity) {
    store.entries().markRemoved(entity);
    store.actions().queueDelete(entity);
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
    if (store.actions().cancelDelete(entity)) {
      store.entries().keepStoredValues(entity);
    } else {
      store.entries().markRemoved(entity);
    }
    MappedProperty.forgetChanges(entity);
    if (planned) {
      EntityType type = store.model().typeOf(entity);
      for (MappedProperty property : store.mapping().entity(type).properties()) {
        if (property.value() instanceof Collection many
            && !many.getElement().getType().isEntityType()
            && store.listening().isReadAfterDelete(type)) {
          // The plan has loaded the collections of entities.
          OwnedCollections.of(session, entity, property)
              .forEach(PersistentCollection::forceInitialization);
        }
        if (property.value() instanceof Collection many && needsHibernate(type, property)) {
          OwnedCollections.of(session, entity, property)
              .forEach(
                  wrapper -> store.actions().sendRemoval(wrapper, store.mapping().persister(many)));
        }
      }
      OwnedCollections.evict(store.mapping(), session, entity, property -> true);
      store.entries().hideFromFlush(entity);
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
        ? store.listening().hearCollections && !store.shortcuts().isSoftDeleted(type)
        : !store.shortcuts().hasPlainRows(type, property);
  }

  /**
   * Comes after the flush. A flagged row is updated where it loses a link to a row that really
   * goes.
   */
  void afterFlush() {
    for (Object entity : objects) {
      EntityEntry entry = store.context().entry(entity);
      if (entry != null && Entries.isLoading(entry)) {
        store.entries().showAsRemoved(entity);
        if (store.shortcuts().isSoftDeleted(store.model().typeOf(entity))) {
          FlaggedObjects.writeLostLinks(store, entity);
        }
      }
    }
  }
}
