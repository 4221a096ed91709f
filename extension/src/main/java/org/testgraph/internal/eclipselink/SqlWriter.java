package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.RepeatableWriteUnitOfWork;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.LinkTable.End;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Writer;

/** Writes managed rows with EclipseLink's queries, and the others in sets with plain SQL. */
final class SqlWriter implements Writer {
  private final Mapping mapping;
  private final UnitOfWorkImpl uow;
  private final Context context;
  private final Inserts inserts;

  SqlWriter(UnitOfWorkStore store, OrderedCommit commit) {
    this.mapping = store.mapping();
    this.uow = store.uow();
    this.context = store.context();
    this.inserts = new Inserts(mapping, uow, commit, new HashSet<>());
  }

  private static List<Object> keys(Collection<Row> rows) {
    return rows.stream().map(Row::key).distinct().toList();
  }

  /** The table of a foreign key, seen from the row that has it. */
  private LinkTable foreignKey(Association association) {
    LinkTable table = mapping.table(association);
    return association.storage() == Storage.TARGET_COLUMN ? table.reversed() : table;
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
      return;
    }
    if (association.storage() == Storage.TARGET_COLUMN) {
      write(foreignKey(association), reference.target(), reference.owner());
    } else {
      writeColumn(reference.owner(), association);
    }
  }

  @Override
  public void writeColumn(Object owner, Association association) {
    write(foreignKey(association), owner, association.slot().target(owner));
  }

  private void write(LinkTable table, Object referrer, @Nullable Object referenced) {
    End end = table.target();
    Sql sql = new Sql(uow).add("UPDATE ").table(table.table());
    String separator = " SET ";
    for (int i = 0; i < end.columns().size(); i++) {
      if (table.nullable().contains(end.columns().get(i))) {
        sql.add(separator + sql.names("", end.columns()).get(i) + " = ")
            .value(
                referenced == null
                    ? null
                    : end.entity().value(referenced, end.referenced().get(i)));
        separator = ", ";
      }
    }
    sql.add(" WHERE ")
        .in(
            sql.names("", table.owner().columns()),
            List.of(requireNonNull(context.keyOf(referrer))))
        .update();
  }

  @Override
  public void clearColumn(Object owner, Association association) {
    write(foreignKey(association), owner, null);
  }

  @Override
  public void unlink(Association association, Collection<Link> links) {
    LinkTable table = foreignKey(association);
    boolean inTarget = association.storage() == Storage.TARGET_COLUMN;
    Sql.inChunks(
        List.copyOf(links),
        chunk -> {
          Sql sql = setNull(table);
          sql.in(
              sql.names("", table.owner().columns()),
              keys(chunk.stream().map(inTarget ? Link::target : Link::owner).toList()));
          // Another transaction may have pointed the row elsewhere since the plan was read.
          // The CASE keeps Derby off the foreign key's index, where this would be quadratic.
          names(
                  sql.add(" AND CASE WHEN "),
                  table.table(),
                  table.target(),
                  keys(chunk.stream().map(inTarget ? Link::owner : Link::target).toList()))
              .add(" THEN 1 ELSE 0 END = 1")
              .update();
        });
  }

  private Sql setNull(LinkTable table) {
    Sql sql = new Sql(uow).add("UPDATE ").table(table.table());
    return sql.add(
        " SET " + String.join(" = NULL, ", sql.names("", table.nullable())) + " = NULL WHERE ");
  }

  private Sql deleteFrom(DatabaseTable table) {
    return new Sql(uow).add("DELETE FROM ").table(table).add(" WHERE ");
  }

  /** Adds the condition that an end's columns name one of the rows with these keys. */
  private Sql names(Sql sql, DatabaseTable table, End end, List<Object> keys) {
    if (end.byKey()) {
      return sql.in(sql.names("", end.columns()), keys);
    }
    List<String> columns =
        sql.names(table.getQualifiedNameDelimited(uow.getPlatform()) + ".", end.columns());
    return sql.add("EXISTS (SELECT 1 FROM ")
        .table(end.referencedTable())
        .add(" e WHERE ")
        .pairs(sql.names("e.", end.referenced()), columns)
        .add(" AND ")
        .in(sql.names("e.", end.entity().keyFieldsIn(end.referencedTable())), keys)
        .add(")");
  }

  @Override
  public void raiseVersions(Collection<Row> rows) {
    Row.byType(rows)
        .forEach(
            (type, ofType) -> {
              EntityMapping entity = mapping.entity(type);
              if (entity.descriptor().usesOptimisticLocking()
                  && !type.has(EntityType.Trait.OBSERVED_UPDATES)) {
                DatabaseField field =
                    entity.descriptor().getOptimisticLockingPolicy().getWriteLockField();
                DatabaseTable table = entity.tableOf(field);
                Sql.inChunks(
                    keys(ofType),
                    chunk -> {
                      Sql sql = new Sql(uow).add("UPDATE ").table(table);
                      String version = sql.names("", List.of(field)).get(0);
                      sql.add(" SET " + version + " = " + version + " + 1 WHERE ")
                          .in(sql.names("", entity.keyFieldsIn(table)), chunk)
                          .update();
                    });
              }
            });
  }

  @Override
  public void deleteLinksTo(Association association, Collection<Row> targets) {
    LinkTable table = mapping.table(association);
    Sql.inChunks(
        keys(targets),
        chunk ->
            names(
                    table.nullable().isEmpty() ? deleteFrom(table.table()) : setNull(table),
                    table.table(),
                    table.target(),
                    chunk)
                .update());
  }

  @Override
  public void deleteParts(EntityType type, Collection<Row> rows) {
    for (LinkTable table : mapping.parts(type)) {
      Sql.inChunks(
          keys(rows),
          chunk -> names(deleteFrom(table.table()), table.table(), table.owner(), chunk).update());
    }
  }

  @Override
  public void delete(EntityType type, Collection<Row> rows) {
    List<Object> unmanaged = new ArrayList<>();
    for (Row row : rows) {
      Object entity = context.find(row);
      if (entity == null) {
        unmanaged.add(row.key());
      } else {
        delete(entity, false);
      }
    }
    EntityMapping entity = mapping.entity(type);
    List<DatabaseTable> tables =
        new ArrayList<>(
            entity.descriptor().hasMultipleTables()
                ? entity.descriptor().getMultipleTableInsertOrder()
                : Lists.tables(entity.descriptor()));
    Collections.reverse(tables);
    for (DatabaseTable table : tables) {
      Sql.inChunks(
          unmanaged,
          chunk -> names(deleteFrom(table), table, End.self(entity, table), chunk).update());
    }
  }

  @Override
  public void deleteAsUsual(Object entity) {
    delete(entity, true);
  }

  private void delete(Object entity, boolean withParts) {
    ClassDescriptor descriptor = mapping.entityOf(entity).descriptor();
    DeleteObjectQuery query = descriptor.getQueryManager().getDeleteQuery();
    query.checkPrepare(uow, query.getTranslationRow());
    query = (DeleteObjectQuery) query.clone();
    query.setIsExecutionClone(true);
    query.setObject(entity);
    if (!withParts) {
      query.dontCascadeParts();
    }
    uow.getDeletionDependencies().clear();
    uow.executeQuery(query);
    forgetChanges(entity, (UnitOfWorkChangeSet) uow.getUnitOfWorkChangeSet());
    if (uow instanceof RepeatableWriteUnitOfWork repeatable) {
      forgetChanges(entity, repeatable.getCumulativeUOWChangeSet());
    }
  }

  /** The commit would make a deleted object managed again, if the transaction had changed it. */
  private static void forgetChanges(Object entity, @Nullable UnitOfWorkChangeSet changes) {
    Map<ObjectChangeSet, ObjectChangeSet> ofClass =
        changes == null ? null : changes.getObjectChanges().get(entity.getClass());
    if (changes != null
        && ofClass != null
        && changes.getObjectChangeSetForClone(entity) instanceof ObjectChangeSet change) {
      ofClass.remove(change);
    }
  }
}
