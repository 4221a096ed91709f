package org.testgraph.internal.eclipselink;

import java.util.List;
import org.eclipse.persistence.indirection.IndirectCollection;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;

/**
 * A {@link Store} on one unit of work.
 *
 * @param flusher flushes the EntityManager
 */
record UnitOfWorkStore(
    UnitMapping mapping,
    UnitOfWorkImpl uow,
    Journal journal,
    Context context,
    SqlReader reader,
    AuditedShortcuts shortcuts,
    Runnable flusher)
    implements Store {

  static UnitOfWorkStore open(
      UnitMapping mapping, UnitOfWorkImpl uow, Journal journal, Runnable flusher) {
    AuditedShortcuts shortcuts = new AuditedShortcuts(mapping, uow);
    Context context = new UnitOfWorkContext(mapping, uow, journal, shortcuts);
    return new UnitOfWorkStore(
        mapping,
        uow,
        journal,
        context,
        new SqlReader(mapping, uow, context, shortcuts),
        shortcuts,
        flusher);
  }

  @Override
  public Model model() {
    return mapping.model();
  }

  @Override
  public void copyValues(Object from, Object to, Slot.Replacement references, boolean onlyAdd) {
    new ValueCopy(this, references, onlyAdd).copy(from, to);
  }

  @Override
  public List<String> differingValues(
      Object first, Object other, Object managed, Slot.Replacement references, boolean onlyAdd) {
    return new ValueCopy(this, references, onlyAdd).differences(first, other, managed);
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
    return FieldAccess.construct(mapping.entity(type).descriptor());
  }

  @Override
  public void flush(Flush flush) {
    FlushListener.of(mapping, uow).run(this, flush);
  }

  @Override
  public void evict(Row row) {
    TransactionListener.of(mapping, uow).evict(row);
  }

  @Override
  public void afterCompletion(Runnable onCommit, Runnable onRollback) {
    TransactionListener.of(mapping, uow).add(onCommit, onRollback);
  }
}
