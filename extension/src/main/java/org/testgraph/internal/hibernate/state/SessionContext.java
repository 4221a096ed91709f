package org.testgraph.internal.hibernate.state;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.event.spi.EventSource;
import org.hibernate.generator.BeforeExecutionGenerator;
import org.hibernate.generator.Generator;
import org.hibernate.proxy.HibernateProxy;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.internals.Actions;
import org.testgraph.internal.hibernate.internals.Callbacks;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.EntityMapping;
import org.testgraph.internal.hibernate.mapping.Keys;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Saves;

/**
 * The persistence context. A new object whose callbacks have run counts as in it until its insert.
 */
public final class SessionContext implements Context {
  private static final String TENANT_FILTER = "_tenantId";

  private final UnitMapping mapping;
  private final EventSource session;
  private final PersistenceContext context;
  private final SessionObjects objects;
  private final SessionState state;
  private final Journal journal;
  private final Set<Object> announced = Identity.set();
  private @Nullable Map<Row, Object> announcedRows;
  private Function<Object, Saves> lateCallbacks = entity -> Saves.NONE;

  /** The objects from before the call; null if no filter is enabled. */
  private final @Nullable Set<Object> loadedBefore;

  public SessionContext(
      UnitMapping mapping,
      EventSource session,
      SessionObjects objects,
      SessionState state,
      Journal journal) {
    this.mapping = mapping;
    this.session = session;
    this.context = session.getPersistenceContextInternal();
    this.objects = objects;
    this.state = state;
    this.journal = journal;
    this.loadedBefore =
        session.getLoadQueryInfluencers().hasEnabledFilters()
            ? Identity.setOf(
                Stream.of(context.reentrantSafeEntityEntries()).map(Map.Entry::getKey).toList())
            : null;
  }

  public @Nullable EntityEntry entry(Object entity) {
    EntityEntry entry = HibernateProxies.isProxy(entity) ? null : context.getEntry(entity);
    return entry == null || Entries.isGone(entry) ? null : entry;
  }

  @Override
  public boolean contains(Object given) {
    Object entity = HibernateProxies.ALL.resolve(given);
    return HibernateProxies.isProxy(entity)
        ? ((HibernateProxy) entity).getHibernateLazyInitializer().getSession() == session
        : entry(entity) != null || announced.contains(entity);
  }

  @Override
  public boolean isUnsaved(Object given) {
    Object entity = HibernateProxies.ALL.resolve(given);
    EntityEntry entry = entry(entity);
    return entry == null ? announced.contains(entity) : !entry.isExistsInDatabase();
  }

  @Override
  public boolean isRemoved(Object entity) {
    EntityEntry entry = entry(HibernateProxies.ALL.resolve(entity));
    return entry != null && Entries.isRemoved(entry);
  }

  /**
   * Hibernate does not apply a filter or a tenant to every association, so loading one proves
   * nothing.
   */
  @Override
  public boolean provesVisible(Object entity) {
    if (loadedBefore == null) {
      return true;
    }
    Set<String> filters = mapping.entityOf(entity).features().filters();
    return filters.isEmpty() || (loadedBefore.contains(entity) && !filters.contains(TENANT_FILTER));
  }

  @Override
  public List<Object> objects() {
    return objects(announced, allEntries(), type -> true, entry -> true);
  }

  @Override
  public List<Object> objectsOf(Class<?> root) {
    List<Object> coming = announced.stream().filter(root::isInstance).toList();
    return objects(coming, state.entries().of(root), type -> true, entry -> true);
  }

  /**
   * The objects that Hibernate has, of the types that have such an association; see {@link
   * Model#typesWith}.
   */
  public List<Object> objectsWith(Predicate<Association> test) {
    Set<EntityType> types = mapping.model().typesWith(test);
    return types.isEmpty()
        ? List.of()
        : objects(List.of(), allEntries(), types::contains, entry -> true);
  }

  /** The objects whose rows Hibernate would update, of the types that pass the test. */
  public List<Object> updatableObjects(Predicate<EntityType> test) {
    return objects(
        List.of(),
        allEntries(),
        test,
        entry -> Entries.isManaged(entry) && entry.isExistsInDatabase());
  }

  private List<Map.Entry<Object, EntityEntry>> allEntries() {
    return Arrays.asList(context.reentrantSafeEntityEntries());
  }

  /** Each call's flush makes several such passes, so a run of one class is judged once. */
  private List<Object> objects(
      Collection<Object> coming,
      List<Map.Entry<Object, EntityEntry>> entries,
      Predicate<EntityType> ofType,
      Predicate<EntityEntry> inState) {
    List<Object> all = new ArrayList<>(coming);

    Class<?> last = null;
    boolean wanted = false;
    boolean canBeUnloaded = false;
    for (Map.Entry<Object, EntityEntry> each : entries) {
      Object entity = each.getKey();
      if (entity.getClass() != last) {
        last = entity.getClass();
        EntityType type = mapping.model().find(last);
        wanted = type != null && ofType.test(type);
        canBeUnloaded = HibernateProxies.canBeUnloaded(last);
      }
      if (wanted
          && inState.test(each.getValue())
          && !Entries.isGone(each.getValue())
          && !(canBeUnloaded && HibernateProxies.ALL.isUnloaded(entity))
          && (announced.isEmpty() || !announced.contains(entity))) {
        all.add(entity);
      }
    }
    return all;
  }

  @Override
  public List<Row> unloadedRowsOf(Class<?> root) {
    return objects.unloadedRowsOf(root);
  }

  @Override
  public List<Object> unsavedObjects() {
    return announced.isEmpty() && !new Actions(session).hasInsertsOrDeletes()
        ? List.of()
        : objects().stream().filter(each -> isUnsaved(each) && !isRemoved(each)).toList();
  }

  @Override
  public List<Object> removedObjects() {
    return objects(List.of(), allEntries(), type -> true, Entries::isRemoved);
  }

  @Override
  public @Nullable Object find(Row row) {
    if (row.key() instanceof Row.Unsaved provisional) {
      return provisional.entity();
    }
    Object held = objects.any(row);
    if (held != null && !HibernateProxies.ALL.isUnloaded(held) && entry(held) != null) {
      return held;
    }
    if (announced.isEmpty()) {
      return null;
    }
    if (announcedRows == null) {
      Map<Row, Object> rows = new HashMap<>();
      announced.forEach(
          entity ->
              Stream.ofNullable(keyOf(entity))
                  .forEach(key -> rows.put(new Row(mapping.model().typeOf(entity), key), entity)));
      announcedRows = rows;
    }
    return announcedRows.get(row);
  }

  @Override
  public @Nullable Object keyOf(Object given) {
    Object entity = HibernateProxies.ALL.resolve(given);
    EntityEntry entry = entry(entity);
    EntityMapping type = mapping.entityOf(entity);
    return entry != null && entry.isExistsInDatabase()
        ? type.keyOfId(entry.getId())
        : type.keyOf(entity);
  }

  @Override
  public @Nullable Object valueOf(ForeignKey key, int column, Object referenced) {
    Object value =
        mapping
            .entity(mapping.model().type(key.entity()))
            .valueOrOrigin(referenced, key.referenced().columns().get(column));
    return value == null || value instanceof Row.Unsaved ? value : Row.looseText(value);
  }

  @Override
  public void detach(Object entity) {
    objects.forget(new Row(mapping.model().typeOf(entity), requireNonNull(keyOf(entity))));
  }

  @Override
  public String describe(Row row) {
    return Keys.describe(row.key());
  }

  @Override
  public void bypassCache(Object owner, Association association) {
    Object key = association.is(Flag.MANY) && !isUnsaved(owner) ? keyOf(owner) : null;
    if (key != null) {
      state.caches().evict(new Row(mapping.model().typeOf(owner), key), objects);
    }
  }

  /** Hibernate cannot take a persist back, so the object only gets its id and its callbacks. */
  @Override
  public void prePersist(Object entity) {
    announced.add(entity);
    journal.onUndo(() -> takeAnnounced(entity));
    announcedRows = null;
    EntityMapping type = mapping.entityOf(entity);
    state.withoutFlush(() -> new CallEvents(session).beforePersist(entity));
    Generator generator = type.persister().getGenerator();
    Object given =
        generator.allowAssignedIdentifiers()
            ? type.persister().getIdentifier(entity, session)
            : null;
    if (type.generatesId()
        && type.hasBasicId()
        && !generator.generatedOnExecution(entity, session)) {
      Object id =
          ((BeforeExecutionGenerator) generator)
              .generate(session, entity, given, org.hibernate.generator.EventType.INSERT);
      type.persister().setIdentifier(entity, id, session);
    }
    state.withoutFlush(() -> new Callbacks(mapping.factory()).runPrePersist(entity));
  }

  @Override
  public void beforeEachInsert(Function<Object, Saves> callbacks) {
    lateCallbacks = callbacks;
  }

  /**
   * Runs the callbacks that have waited for this insert, and returns the steps that they call for.
   */
  public Saves beforeInsert(Object entity) {
    return lateCallbacks.apply(entity);
  }

  /** Whether {@link #prePersist} has run for the object. A second call returns false. */
  public boolean takeAnnounced(Object entity) {
    announcedRows = null;
    return announced.remove(entity);
  }

  /** A flush in the middle of a merge would take the members that it has moved for orphans. */
  @Override
  public boolean preRemove(Object entity) {
    Runnable callbacks = () -> new Callbacks(mapping.factory()).runPreRemove(entity);
    Runnable announce =
        () -> CurrentDelete.in(null, () -> new CallEvents(session).remove(entity, callbacks));
    return sendsStatements(
        journal.touched().isEmpty() ? announce : () -> state.withoutFlush(announce));
  }

  boolean sendsStatements(Runnable work) {
    long before = state.statements();
    work.run();
    return state.statements() != before;
  }
}
