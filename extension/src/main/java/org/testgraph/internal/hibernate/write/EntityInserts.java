package org.testgraph.internal.hibernate.write;

import java.lang.reflect.Proxy;
import java.util.List;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.event.internal.DefaultPersistEventListener;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.PersistContext;
import org.hibernate.jpa.event.spi.CallbackRegistry;
import org.hibernate.mapping.Collection;
import org.hibernate.persister.entity.EntityPersister;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.store.Reference;
import org.testgraph.internal.store.Step.NewRow;

/** Persists new objects one by one, in a plan's order, with no cascade. */
final class EntityInserts extends DefaultPersistEventListener {
  private static final int BATCH = 500;

  private final SessionStore store;

  EntityInserts(SessionStore store) {
    this.store = store;
    // The callbacks have run by the time that Hibernate asks for them.
    injectCallbackRegistry(
        (CallbackRegistry)
            Proxy.newProxyInstance(
                CallbackRegistry.class.getClassLoader(),
                new Class<?>[] {CallbackRegistry.class},
                (self, method, arguments) -> null));
  }

  void run(List<NewRow> planned) {
    List<NewRow> rows =
        planned.stream().filter(row -> store.context().entry(row.entity()) == null).toList();
    EarlyUpdates early = new EarlyUpdates(store, rows);
    for (Object update : early.find()) {
      early.insertsNeededBy(update).forEach(this::insert);
      store.steering().holdDeletes();
      EarlyUpdates.flush(store, update);
    }
    EventSource session = store.session();
    Integer size = session.getJdbcBatchSize();
    boolean batches = rows.size() > 1 && !hasOrphanToGoFirst();
    if (batches && size == null && !isBatchSizeSet()) {
      session.setJdbcBatchSize(BATCH);
    }
    try {
      rows.forEach(this::insert);
      if (batches) {
        session.getActionQueue().executeInserts();
      }
    } finally {
      session.setJdbcBatchSize(size);
    }
  }

  /** The flush deletes the replaced partner of an inverse one-to-one before it sends any insert. */
  private boolean hasOrphanToGoFirst() {
    for (Object entity : store.context().objects()) {
      for (Association each : store.model().typeOf(entity).associations()) {
        if (each.is(Flag.ORPHAN_REMOVAL)
            && each.storage() == Storage.INVERSE
            && !each.is(Flag.MANY)
            && !store.context().isUnsaved(entity)
            && store.tracking().hasUnflushedChange(entity, each)) {
          return true;
        }
      }
    }
    return false;
  }

  private void insert(NewRow row) {
    Object entity = row.entity();
    if (store.context().entry(entity) != null) {
      return;
    }
    EventSource session = store.session();
    EntityMapping type = store.mapping().entityOf(entity);
    Reference.copyKeys(row.keys(), store.journal());
    keepCollections(type, entity);
    // Hibernate would search the whole session for the holder whose key goes into the row.
    row.listedBy()
        .forEach(
            link -> session.getPersistenceContextInternal().addChildParent(entity, link.owner()));
    Journal leftOut = new Journal();
    for (Reference link : row.without()) {
      Association association = link.association();
      if (association.storage() == Storage.COLUMN) {
        store.clearKey(entity, association, leftOut);
      }
      if (association.storage() == Storage.COLUMN && association.plainKey() == null) {
        // Hibernate would leave it out too, but ask the database first whether the target has a
        // row.
        MappedProperty property = store.mapping().property(association);
        Object target = property.get(entity);
        property.setUntracked(entity, null);
        leftOut.onUndo(() -> property.setUntracked(entity, target));
      }
    }
    boolean hasId =
        store.context().takeAnnounced(entity)
            && type.generatesId()
            && type.hasBasicId()
            && !type.persister().getGenerator().generatedOnExecution(entity, session);
    String name = type.persister().getEntityName();
    try {
      if (hasId) {
        saveWithRequestedId(
            entity,
            type.persister().getIdentifier(entity, session),
            name,
            PersistContext.create(),
            session);
      } else {
        saveWithGeneratedId(entity, name, PersistContext.create(), session, false);
      }
    } finally {
      leftOut.undo();
    }
    session.getPersistenceContextInternal().removeChildParent(entity);
  }

  /**
   * Hibernate wraps them, and would take the wrappers for stored ones if the object is saved again.
   */
  private void keepCollections(EntityMapping type, Object entity) {
    for (MappedProperty property : type.properties()) {
      Object plain = property.value() instanceof Collection ? property.get(entity) : null;
      if (plain != null) {
        store.journal().onUndo(() -> property.set(entity, plain, new Journal()));
      }
    }
  }

  @Override
  protected void cascadeBeforeSave(
      EventSource source, EntityPersister persister, Object entity, PersistContext context) {}

  @Override
  protected void cascadeAfterSave(
      EventSource source, EntityPersister persister, Object entity, PersistContext context) {}

  private boolean isBatchSizeSet() {
    return store
        .mapping()
        .factory()
        .getServiceRegistry()
        .requireService(ConfigurationService.class)
        .getSettings()
        .containsKey("hibernate.jdbc.batch_size");
  }
}
