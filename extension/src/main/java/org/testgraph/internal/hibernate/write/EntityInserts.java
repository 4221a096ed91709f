package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.hibernate.engine.config.spi.ConfigurationService;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.testgraph.internal.flush.EarlyInserts;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.internals.SingleSave;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.state.CallEvents;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.sql.RowDeleter;
import org.testgraph.internal.store.InsertCrashes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Saves;
import org.testgraph.internal.store.Step.NewRow;

/** Persists new objects one by one, in a plan's order, with no cascade. */
final class EntityInserts {
  private static final int BATCH = 500;

  private static final Predicate<Association> ORPHANS_GO_FIRST = EntityInserts::orphansGoFirst;

  private final SessionStore store;
  private final LongLists longLists;
  private final SingleSave single;
  private final Consumer<Saves> runner;

  EntityInserts(SessionStore store, Consumer<Saves> runner) {
    this.runner = runner;
    this.store = store;
    this.longLists = new LongLists(store);
    this.single = new SingleSave(store.session(), longLists::setPosition);
  }

  void run(List<NewRow> planned) {
    List<NewRow> rows = new ArrayList<>(planned);
    rows.removeIf(row -> store.context().entry(row.entity()) != null);
    EarlyUpdates early = new EarlyUpdates(store, rows);
    EarlyInserts waiting = new EarlyInserts(store, rows, early::alsoNeeded);
    for (Object update : early.find()) {
      waiting.before(List.of(update)).forEach(this::insert);
      waiting.neededBy(update).forEach(this::insert);
      store.steering().holdDeletes();
      EarlyUpdates.flush(store, update);
    }
    EventSource session = store.session();
    Integer size = session.getJdbcBatchSize();
    boolean batches = rows.size() > 1 && !hasOrphanToGoFirst();
    boolean isHeard = havePostPersist(rows);
    // In a batch, PostPersist would come before the row is there.
    if (batches && size == null && !isBatchSizeSet() && !isHeard) {
      session.setJdbcBatchSize(BATCH);
    }
    try {
      InsertCrashes.around(
          () -> isHeard && canTakeBackAfterCallbacks(),
          () -> {
            rows.forEach(this::insert);
            if (batches || InsertCrashes.areHeldBack()) {
              store.actions().sendInserts();
            }
          });
    } finally {
      session.setJdbcBatchSize(size);
    }
  }

  private boolean havePostPersist(List<NewRow> rows) {
    Set<EntityType> types = new HashSet<>();
    rows.forEach(row -> types.add(store.model().typeOf(row.entity())));
    return types.stream().anyMatch(store.listening()::hasPostPersist);
  }

  /** Another listener, such as that of Envers, would remember the rows. */
  private boolean canTakeBackAfterCallbacks() {
    boolean can = !store.listening().hearInsertedRows && !hasOrphanToGoFirst();
    if (can) {
      PostPersistListener.install(store.mapping().factory());
    }
    return can;
  }

  /** Hibernate cannot drop a queued insert, so all are sent, and then the latest row goes first. */
  static void takeBack(SessionStore store, List<Object> inserted) {
    store.actions().sendInserts();
    Set<Object> own = Identity.setOf(inserted);
    List<Row> rows = new ArrayList<>();
    for (Object entity : store.context().objects()) {
      if (own.contains(entity) && store.context().entry(entity) != null) {
        rows.add(store.rowOf(entity));
      }
    }
    Collections.reverse(rows);
    for (Row row : rows) {
      store.evict(row);
      store.objects().forget(row);
      new RowDeleter(store.reader(), store.database(), row.type()).erase(List.of(row));
    }
  }

  private boolean hasOrphanToGoFirst() {
    for (Object entity : store.context().objectsWith(ORPHANS_GO_FIRST)) {
      for (Association each : store.model().typeOf(entity).associations()) {
        if (orphansGoFirst(each)
            && !store.context().isUnsaved(entity)
            && store.tracking().hasUnflushedChange(entity, each)) {
          return true;
        }
      }
    }
    return false;
  }

  /** The flush deletes the replaced partner of an inverse one-to-one before it sends any insert. */
  private static boolean orphansGoFirst(Association link) {
    return link.is(Flag.ORPHAN_REMOVAL) && link.storage() == Storage.INVERSE && !link.is(Flag.MANY);
  }

  private void insert(NewRow row) {
    Object entity = row.entity();
    runner.accept(store.context().beforeInsert(entity));
    if (store.context().entry(entity) != null) {
      return;
    }
    EntityMapping type = store.mapping().entityOf(entity);
    ObjectLink.copyKeys(row.keys(), store.journal());
    keepCollections(type, entity);

    Journal leftOut = new Journal();
    for (ObjectLink link : row.without()) {
      Association association = link.association();
      if (association.storage() == Storage.COLUMN) {
        store.clearKey(entity, association, leftOut);
      }
      if (association.storage() == Storage.COLUMN && association.plainKey() == null) {
        // Hibernate would leave the link out too, but only after a query for the target's row.
        MappedProperty property = store.mapping().property(association);
        Object target = property.get(entity);
        property.setUntracked(entity, null);
        leftOut.onUndo(() -> property.setUntracked(entity, target));
      }
    }
    try {
      if (store.listening().hearPersistCalls) {
        new CallEvents(store.session()).persist(entity, () -> saveWithHolders(type, row));
      } else {
        saveWithHolders(type, row);
      }
    } finally {
      leftOut.undo();
    }
  }

  private void saveWithHolders(EntityMapping type, NewRow row) {
    Object entity = row.entity();
    List<ObjectLink> holders = row.listedBy();
    if (holders.isEmpty()) {
      save(type, entity);
    } else if (holders.size() > 1 || !longLists.save(holders.get(0), () -> save(type, entity))) {
      // Hibernate would search the whole session for the holder whose key goes into the row.
      PersistenceContext context = store.session().getPersistenceContextInternal();
      holders.forEach(link -> context.addChildParent(entity, link.owner()));
      save(type, entity);
      context.removeChildParent(entity);
    }
  }

  private void save(EntityMapping type, Object entity) {
    EventSource session = store.session();
    boolean hasId =
        store.context().takeAnnounced(entity)
            && type.generatesId()
            && type.hasBasicId()
            && !type.persister().getGenerator().generatedOnExecution(entity, session);
    if (hasId) {
      single.withItsId(entity, type.persister());
    } else {
      single.withNewId(entity, type.persister());
    }
  }

  /** Hibernate wraps the collections, and a second save would take the wrappers for stored ones. */
  private void keepCollections(EntityMapping type, Object entity) {
    for (MappedProperty property : type.properties()) {
      Object plain = property.value() instanceof Collection ? property.get(entity) : null;
      if (plain != null) {
        store.journal().onUndo(() -> property.set(entity, plain, new Journal()));
      }
    }
  }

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
