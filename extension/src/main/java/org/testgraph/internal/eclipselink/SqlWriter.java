package org.testgraph.internal.eclipselink;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.persistence.history.HistoryPolicy;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.testgraph.internal.eclipselink.settings.Effect;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.ForeignKey;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.sql.LinkWriter;
import org.testgraph.internal.sql.RowDeleter;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Writer;

/** Writes managed rows with EclipseLink's queries, and the others in sets with plain SQL. */
final class SqlWriter implements Writer {
  private final UnitOfWorkStore store;
  private final UnitMapping mapping;
  private final Context context;
  private final AuditedShortcuts shortcuts;
  private final EntityInserts inserts;
  private final LinkWriter links;
  private final EntityDeletes deletes;

  SqlWriter(UnitOfWorkStore store, OrderedCommit commit) {
    this.store = store;
    this.mapping = store.mapping();
    this.context = store.context();
    this.shortcuts = store.shortcuts();
    this.inserts =
        new EntityInserts(mapping, store.uow(), context, shortcuts, commit, new HashSet<>());
    this.links = new LinkWriter(store, store.database());
    this.deletes = new EntityDeletes(mapping, store.uow(), commit);
  }

  @Override
  public void insert(List<Insert> all, Consumer<Object> prepare) {
    inserts.run(all, prepare);
  }

  @Override
  public void link(Reference reference) {
    Association association = reference.association();
    if (association.storage() == Storage.ENTRY) {
      inserts.insertElements(reference);
    } else if (!inserts.leavesToProvider(reference)) {
      boolean inTarget = association.storage() == Storage.TARGET_COLUMN;
      Object referrer = inTarget ? reference.target() : reference.owner();
      Object referenced = inTarget ? reference.owner() : reference.target();
      links.set(association, referrer, referenced);
      addToHistory(association, referrer, referenced);
    }
  }

  /** Adds a link that an insert left out to the row that the insert made in the history table. */
  private void addToHistory(Association association, Object referrer, Object referenced) {
    HistoryPolicy history = mapping.entityOf(referrer).descriptor().getHistoryPolicy();
    List<DatabaseTable> copies =
        history == null || !history.shouldHandleWrites()
            ? List.of()
            : history.getHistoricalTables();
    for (int i = 0; i < copies.size(); i++) {
      if (copies
          .get(i)
          .getName()
          .equalsIgnoreCase(association.tableFromReferrer().table().name())) {
        DatabaseField end =
            history.getEndFields().get(Math.min(i, history.getEndFields().size() - 1));
        links.setInHistory(
            mapping.tables().column(copies.get(i), end), association, referrer, referenced);
      }
    }
  }

  @Override
  public void writeColumn(Object owner, Association association) {
    links.set(association, owner, association.slot().target(owner));
  }

  @Override
  public void clearColumn(Object owner, Association association) {
    links.set(association, owner, null);
  }

  @Override
  public boolean unlinkIfLinked(Association association, Collection<Link> stored) {
    return links.takeOut(association, stored) > 0;
  }

  @Override
  public void unlink(Association association, Collection<Link> stored, Set<Row> versioned) {
    links.unlink(association, stored, versioned);
  }

  @Override
  public void raiseVersions(Collection<Row> rows) {
    links.raiseVersions(rows);
  }

  @Override
  public void deleteLinksIfLinked(Association association, Collection<Link> stored) {
    links.takeOut(association, stored);
  }

  @Override
  public void deleteLinks(Association association, Collection<Link> stored) {
    if (links.takeOut(association, stored) != stored.size()) {
      throw Conflicts.changed(mapping.model().type(association.owner()));
    }
  }

  @Override
  public void clearMapKeys(Association association, Collection<Row> targets) {
    LinkFields table = mapping.table(association);
    if (table.nullable().isEmpty()) {
      return;
    }
    Class<?> values =
        mapping.attribute(association).mapping().getReferenceDescriptor().getJavaClass();
    boolean mayHide =
        Stream.of(association.owner(), values)
            .flatMap(type -> mapping.model().concreteTypes(type).stream())
            .anyMatch(type -> shortcuts.has(type, Effect.HIDDEN_ROWS));
    if (!mayHide) {
      links.clearMapKeys(association, targets);
    }
  }

  @Override
  public void deleteParts(EntityType type, Collection<Row> rows) {
    for (Map.Entry<String, ForeignKey> part : type.tables().parts().entrySet()) {
      MappedAttribute attribute = mapping.entity(type).attribute(part.getKey());
      if (shortcuts.has(type, Effect.REDIRECTED_DELETE)
          && !(attribute.mapping() instanceof ManyToManyMapping)) {
        continue; // these go, or stay, with the redirected query
      }
      if (shortcuts.has(attribute, Effect.LINK_WRITES)
          || shortcuts.has(type, Effect.OUT_OF_REACH)) {
        rows.stream()
            .map(context::find)
            .filter(Objects::nonNull)
            .forEach(entity -> deletes.deleteParts(entity, attribute));
      } else {
        byId(type).deleteParts(part.getValue(), rows);
      }
    }
  }

  @Override
  public void delete(EntityType type, Collection<Row> rows, Map<Row, StoredLink> causes) {
    List<Row> unmanaged = new ArrayList<>();
    for (Row row : rows) {
      Object entity = context.find(row);
      if (entity == null) {
        unmanaged.add(row);
        continue;
      }
      StoredLink cause = causes.get(row);
      if (cause != null) { // the flush itself has loaded it
        store.check(Map.of(cause, false));
      }
      if (shortcuts.has(type, Effect.REDIRECTED_DELETE)) {
        deletes.deleteByRedirector(entity);
      } else {
        deletes.delete(entity, false);
      }
    }
    if (!unmanaged.isEmpty() && shortcuts.canDeleteById(type)) {
      byId(type).delete(unmanaged, causes);
    }
  }

  @Override
  public void erase(EntityType type, Collection<Row> rows) {
    byId(type).erase(rows);
  }

  @Override
  public void deleteAsUsual(Object entity) {
    deletes.delete(entity, true);
  }

  private RowDeleter byId(EntityType type) {
    return new RowDeleter(store.reader(), store.database(), type);
  }
}
