package org.testgraph.internal.hibernate.write;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.hibernate.Hibernate;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.CollectionProperty;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.attribute.MemberAccess;
import org.testgraph.internal.hibernate.attribute.Values;
import org.testgraph.internal.hibernate.internals.Actions;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.Listeners;
import org.testgraph.internal.hibernate.mapping.SessionShortcuts;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.hibernate.state.EntityLoader;
import org.testgraph.internal.hibernate.state.SessionContext;
import org.testgraph.internal.hibernate.state.SessionObjects;
import org.testgraph.internal.hibernate.state.UnflushedChanges;
import org.testgraph.internal.hibernate.state.ValueCopy;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Habit;
import org.testgraph.internal.store.Loader;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.UnitTables;

/**
 * A {@link Store} on one session.
 *
 * @param beforeWrite begins the call's transaction, if it has none yet
 */
public record SessionStore(
    UnitMapping mapping,
    EventSource session,
    Steering steering,
    Journal journal,
    SessionObjects objects,
    SessionContext context,
    SessionShortcuts shortcuts,
    SessionDatabase database,
    Runnable beforeWrite)
    implements SqlStore {
  static SessionStore open(
      UnitMapping mapping,
      EventSource session,
      Steering steering,
      Journal journal,
      Runnable beforeWrite) {
    SessionObjects objects = new SessionObjects(mapping, session);
    SessionContext context = new SessionContext(mapping, session, objects, steering.state, journal);
    SessionShortcuts shortcuts = new SessionShortcuts(mapping, session);
    SessionDatabase database = SessionDatabase.open(mapping, session, steering.state.caches());
    return new SessionStore(
        mapping, session, steering, journal, objects, context, shortcuts, database, beforeWrite);
  }

  @Override
  public Model model() {
    return mapping.model();
  }

  @Override
  public @Nullable Object setting(String name) {
    return mapping.factory().getProperties().get(name);
  }

  @Override
  public Listeners listening() {
    return shortcuts.listeners();
  }

  @Override
  public boolean has(Habit habit) {
    return habit == Habit.INSERTS_AT_PERSIST
        || habit == Habit.HASHES_LIST_MEMBERS
        || habit == Habit.FAILS_ON_NULL_PRIMITIVES;
  }

  @Override
  public UnflushedChanges tracking() {
    return new UnflushedChanges(mapping, session, context, journal);
  }

  @Override
  public Loader loader() {
    return new EntityLoader(mapping, session, context, steering.state, database.readMode());
  }

  @Override
  public UnitTables tables() {
    return new SessionTables(mapping, session, database);
  }

  @Override
  public ValueCopier values(Slot.Replacement references, boolean onlyAdd) {
    return new ValueCopy(mapping, new Values(mapping.factory(), references), journal, onlyAdd);
  }

  @Override
  public void loadEditedCollections(Object entity) {
    for (MappedProperty property : mapping.entityOf(entity).properties()) {
      if (property.value() instanceof org.hibernate.mapping.Collection
          && new CollectionProperty(property).deferredAdditions(entity) != null
          && context.contains(entity)) {
        Hibernate.initialize(property.get(entity));
      }
    }
  }

  @Override
  public Object instantiate(EntityType type) {
    return MemberAccess.construct(type.javaType());
  }

  @Override
  public void write(Changes changes) {
    steering.write(this, changes);
  }

  @Override
  public void takeBack(List<Object> inserted) {
    EntityInserts.takeBack(this, inserted);
  }

  /** No flush can come from a plan's callbacks, so there is nothing to prepare. */
  @Override
  public void beforeCallbacks(Set<Object> removed, Set<Object> restored) {}

  @Override
  public void evict(Row row) {
    steering.state.caches().evict(row, objects);
  }

  @Override
  public void evictAll(EntityType hierarchy) {
    steering.state.caches().evictAll(hierarchy);
  }

  @Override
  public Object owner() {
    return session;
  }

  @Override
  public void afterCompletion(Runnable onCommit, Runnable onRollback) {
    steering.state.atCompletion(committed -> (committed ? onCommit : onRollback).run());
  }

  Actions actions() {
    return new Actions(session);
  }

  Entries entries() {
    return new Entries(session);
  }

  EntityEntry entry(Object entity) {
    return requireNonNull(context.entry(entity));
  }
}
