package org.testgraph.internal.eclipselink.write;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.mapping.AuditedShortcuts;
import org.testgraph.internal.eclipselink.settings.Effect;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.sql.LinkWriter;
import org.testgraph.internal.sql.ObjectWriter;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Saves;
import org.testgraph.internal.store.Step.NewRow;

/** Runs the steps on managed objects with EclipseLink's queries, during a flush. */
record ManagedWriter(UnitOfWorkStore store, EntityInserts inserts, EntityDeletes deletes)
    implements ObjectWriter {
  ManagedWriter(UnitOfWorkStore store, OrderedCommit commit) {
    this(
        store,
        new EntityInserts(store, commit),
        new EntityDeletes(store.mapping(), store.uow(), commit));
  }

  @Override
  public void insert(List<NewRow> rows, Consumer<Saves> runner) {
    inserts.run(rows);
  }

  @Override
  public void addLink(ObjectLink link, LinkWriter links) {
    inserts.addLink(link, links);
  }

  @Override
  public boolean deleteParts(EntityType type, String name, List<Row> rows) {
    AuditedShortcuts shortcuts = store.shortcuts();
    MappedAttribute attribute = store.mapping().entity(type).attribute(name);
    if (shortcuts.has(type, Effect.REDIRECTED_DELETE)
        && !(attribute.mapping() instanceof ManyToManyMapping)) {
      return true; // these go, or stay, with the redirected query
    }
    if (!shortcuts.has(attribute, Effect.LINK_WRITES) && !shortcuts.isOutOfReach(type)) {
      return false;
    }
    rows.stream()
        .map(store.context()::find)
        .filter(Objects::nonNull)
        .forEach(entity -> deletes.deleteParts(entity, attribute));
    return true;
  }

  @Override
  public boolean delete(Object entity, boolean planned) {
    if (planned && store.shortcuts().has(store.model().typeOf(entity), Effect.REDIRECTED_DELETE)) {
      deletes.deleteByRedirector(entity);
      return true;
    }
    return FlushListener.of(store.mapping(), store.uow())
        .findsRowOf(entity, () -> deletes.delete(entity, !planned));
  }

  @Override
  public void countAsDeleted(Object entity) {
    deletes.countAsDeleted(entity);
  }

  @Override
  public void detach(Object entity) {
    store.context().detach(entity);
    CalculatedChanges.forget(store.uow(), entity);
  }

  @Override
  public Class<?> valuesOf(Association mapKey) {
    return store.mapping().attribute(mapKey).mapping().getReferenceDescriptor().getJavaClass();
  }

  @Override
  public void check(Map<RowLink, Boolean> expected) {
    store.check(expected);
  }
}
