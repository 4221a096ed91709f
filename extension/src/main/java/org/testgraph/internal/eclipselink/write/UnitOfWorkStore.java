package org.testgraph.internal.eclipselink.write;

import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.persistence.indirection.IndirectCollection;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.AttributeValues;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.mapping.AuditedListening;
import org.testgraph.internal.eclipselink.mapping.AuditedShortcuts;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.eclipselink.state.EntityLoader;
import org.testgraph.internal.eclipselink.state.SharedCache;
import org.testgraph.internal.eclipselink.state.TransactionListener;
import org.testgraph.internal.eclipselink.state.UnflushedChanges;
import org.testgraph.internal.eclipselink.state.UnitOfWorkContext;
import org.testgraph.internal.eclipselink.state.ValueCopy;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.sql.Database;
import org.testgraph.internal.sql.LinkCheck;
import org.testgraph.internal.sql.ReadMode;
import org.testgraph.internal.sql.RowDeleter;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Habit;
import org.testgraph.internal.store.InsertCrashes;
import org.testgraph.internal.store.Listening;
import org.testgraph.internal.store.Loader;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.Tracking;
import org.testgraph.internal.store.UnitTables;

/**
 * A {@link Store} on one unit of work.
 *
 * @param beforeWrite begins the call's transaction, if it has none yet
 * @param flusher flushes the EntityManager; null for the hook, which must not
 */
public record UnitOfWorkStore(
    UnitMapping mapping,
    UnitOfWorkImpl uow,
    Journal journal,
    UnitOfWorkContext context,
    Loader loader,
    AuditedShortcuts shortcuts,
    Database database,
    Runnable beforeWrite,
    @Nullable Runnable flusher)
    implements SqlStore {

  public static UnitOfWorkStore open(
      UnitMapping mapping,
      UnitOfWorkImpl uow,
      Journal journal,
      Runnable beforeWrite,
      @Nullable Runnable flusher) {
    AuditedShortcuts shortcuts = new AuditedShortcuts(mapping, uow);
    UnitOfWorkContext context = new UnitOfWorkContext(mapping, uow, journal);
    Catalog catalog = mapping.schema().open(new SessionConnections(uow));
    Database database = new UnitOfWorkDatabase(mapping, uow, catalog, new ReadMode(catalog));
    Loader loader = new EntityLoader(mapping, uow, context, shortcuts, database.readMode());
    return new UnitOfWorkStore(
        mapping, uow, journal, context, loader, shortcuts, database, beforeWrite, flusher);
  }

  @Override
  public Model model() {
    return mapping.model();
  }

  @Override
  public @Nullable Object setting(String name) {
    return mapping.session().getProperty(name);
  }

  @Override
  public Listening listening() {
    return new AuditedListening(mapping);
  }

  @Override
  public boolean has(Habit habit) {
    return habit == Habit.FOLLOWS_LINKS_BY_RECURSION
        || habit == Habit.INSERTS_WITHOUT_REQUIRED_LINKS;
  }

  @Override
  public Tracking tracking() {
    return new UnflushedChanges(mapping, uow, journal);
  }

  @Override
  public UnitTables tables() {
    return new SessionTables(mapping, uow, database);
  }

  /** Locks the links, and throws unless they are as expected; see {@link LinkCheck}. */
  void check(Map<RowLink, Boolean> expected) {
    if (!expected.isEmpty()) {
      SessionTables.beginEarly(uow);
    }
    checkLinks(expected, rows -> SharedCache.invalidateCommitted(mapping, uow, rows));
  }

  @Override
  public ValueCopier values(Slot.Replacement references, boolean onlyAdd) {
    return new ValueCopy(this, mapping, uow, new AttributeValues(uow, references), onlyAdd);
  }

  @Override
  public void loadEditedCollections(Object entity) {
    for (MappedAttribute attribute : mapping.entityOf(entity).attributes()) {
      if (attribute.mapping() instanceof CollectionMapping
          && attribute.raw(entity) instanceof IndirectCollection<?, ?> lazy
          && lazy.hasDeferredChanges()) {
        lazy.getDelegateObject();
      }
    }
  }

  @Override
  public Object instantiate(EntityType type) {
    return FieldAccess.construct(mapping.descriptor(type));
  }

  @Override
  public void write(Changes changes) {
    InsertCrashes.around(
        () -> canTakeBack(changes), () -> FlushListener.of(mapping, uow).write(this, changes));
  }

  /**
   * The inserts are part of a flush, which cannot stop halfway. So that flush must write nothing
   * else of the call's. Listeners are asked for first, because without a listener nothing needs to
   * be taken back.
   */
  private boolean canTakeBack(Changes changes) {
    List<Step.NewRow> rows = changes.saves().inserts();
    Set<EntityType> types = new HashSet<>();
    rows.forEach(row -> types.add(model().typeOf(row.entity())));
    return types.stream()
            .anyMatch(type -> mapping.descriptor(type).getEventManager().hasAnyEventListeners())
        && types.stream().noneMatch(shortcuts::keepsLastState)
        && rows.stream().allMatch(row -> row.without().isEmpty())
        && journal.touched().stream()
            .allMatch(each -> !context.contains(each) || context.isUnsaved(each));
  }

  @Override
  public void takeBack(List<Object> inserted) {
    TransactionListener.of(mapping, uow).evictInsteadOfMerging();
    for (int i = inserted.size() - 1; i >= 0; i--) {
      Row row = rowOf(inserted.get(i));
      evict(row);
      new RowDeleter(reader(), database, row.type()).erase(List.of(row));
    }
    inserted.forEach(context::detach);
    inserted.forEach(entity -> CalculatedChanges.erase(uow, entity));
  }

  @Override
  public void beforeCallbacks(Set<Object> removed, Set<Object> restored) {
    new Staging(this, FlushListener.of(mapping, uow).hooked).anticipate(removed, restored);
  }

  @Override
  public void evict(Row row) {
    TransactionListener.of(mapping, uow).evict(row);
  }

  @Override
  public void evictAll(EntityType hierarchy) {
    TransactionListener.of(mapping, uow).evictAll(hierarchy);
  }

  @Override
  public Object owner() {
    return uow;
  }

  @Override
  public void afterCompletion(Runnable onCommit, Runnable onRollback) {
    TransactionListener.of(mapping, uow).add(onCommit, onRollback);
  }
}
