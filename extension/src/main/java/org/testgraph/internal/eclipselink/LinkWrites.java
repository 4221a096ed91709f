package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.persistence.history.HistoryPolicy;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.CollectionMapping;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.LinkTable.End;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Context;

/** Writes foreign keys, join rows and versions with plain SQL. */
record LinkWrites(UnitMapping mapping, UnitOfWorkImpl uow, Context context) {
  /** Sets a foreign key in the row of a managed object. */
  void write(Association association, Object referrer, @Nullable Object referenced) {
    LinkTable table = mapping.tableFromReferrer(association);
    update(table.table(), table, referrer, referenced).update();
  }

  /** Adds a link that an insert left out to the row that the insert made in the history table. */
  void writeHistory(Association association, Object referrer, Object referenced) {
    HistoryPolicy history = mapping.entityOf(referrer).descriptor().getHistoryPolicy();
    if (history == null || !history.shouldHandleWrites()) {
      return;
    }
    LinkTable table = mapping.tableFromReferrer(association);
    List<DatabaseTable> copies = history.getHistoricalTables();
    for (int i = 0; i < copies.size(); i++) {
      if (copies.get(i).getName().equalsIgnoreCase(table.table().getName())) {
        Sql sql = update(copies.get(i), table, referrer, referenced);
        sql.add(
                " AND "
                    + sql.name(
                        history.getEndFields().get(Math.min(i, history.getEndFields().size() - 1)))
                    + " IS NULL")
            .update();
      }
    }
  }

  private Sql update(
      DatabaseTable written, LinkTable table, Object referrer, @Nullable Object referenced) {
    End end = table.target();
    Sql sql = new Sql(uow).add("UPDATE ").table(written);
    String separator = " SET ";
    for (int i = 0; i < end.columns().size(); i++) {
      if (table.nullable().contains(end.columns().get(i))) {
        sql.add(separator + sql.name(end.columns().get(i)) + " = ")
            .value(
                referenced == null
                    ? null
                    : end.entity().value(referenced, end.referenced().get(i)));
        separator = ", ";
      }
    }
    return sql.add(" WHERE ")
        .in(
            sql.names("", table.owner().columns()),
            List.of(requireNonNull(context.keyOf(referrer))));
  }

  /**
   * Nulls the foreign keys, or deletes the join rows or entries, and returns how many there were.
   */
  int takeOut(Association association, Collection<Link> links) {
    LinkTable table = mapping.tableFromReferrer(association);
    int[] count = {0};
    Sql.inChunks(
        List.copyOf(links),
        chunk -> {
          Sql sql =
              table.nullable().isEmpty()
                  ? new Sql(uow).add("DELETE FROM ").table(table.table())
                  : setNull(association);
          count[0] += whereLinked(sql, association, chunk).update();
        });
    return count[0];
  }

  /** Nulls the foreign keys, with the versions in the same statement where the table has them. */
  void unlink(Association association, Collection<Link> links, Set<Row> versioned) {
    LinkTable table = mapping.tableFromReferrer(association);
    EntityMapping entity = table.owner().entity();
    DatabaseField column =
        EntityMapping.same(table.table(), entity.firstTable()) ? entity.versionColumn() : null;
    Map<Optional<Object>, List<Link>> byVersion = new LinkedHashMap<>();
    for (Link link : links) {
      Row row = association.referrer(link);
      byVersion
          .computeIfAbsent(
              Optional.ofNullable(
                  column != null && versioned.contains(row)
                      ? Objects.requireNonNullElse(row.version(), Row.NO_VERSION)
                      : null),
              version -> new ArrayList<>())
          .add(link);
    }
    byVersion.forEach(
        (version, ofVersion) ->
            Sql.inChunks(
                ofVersion,
                chunk -> {
                  Sql sql = setNull(association);
                  if (column != null && version.isPresent()) {
                    sql.add(", " + raised(sql, column));
                  }
                  check(
                      whereLinked(sql, association, chunk)
                          .andHasVersion(entity, version.orElse(null))
                          .update(),
                      chunk.size(),
                      association.referrer(chunk.get(0)));
                }));
    if (column == null) {
      raiseVersions(versioned);
    }
  }

  void raiseVersions(Collection<Row> rows) {
    Row.byType(rows)
        .forEach(
            (type, ofType) -> {
              EntityMapping entity = mapping.entity(type);
              DatabaseField column = entity.versionColumn();
              if (column == null) {
                return;
              }
              Row.byVersion(ofType)
                  .forEach(
                      ofVersion ->
                          Sql.inChunks(
                              ofVersion,
                              chunk -> {
                                Sql sql = new Sql(uow).add("UPDATE ").table(entity.firstTable());
                                sql.add(" SET " + raised(sql, column) + " WHERE ")
                                    .refersTo(
                                        entity.firstTable(),
                                        End.self(entity, entity.firstTable()),
                                        chunk);
                                check(
                                    sql.andHasVersion(entity, chunk.get(0).version()).update(),
                                    chunk.size(),
                                    chunk.get(0));
                              }));
            });
  }

  void clearMapKeys(Association association, Collection<Row> targets) {
    LinkTable table = mapping.table(association);
    Sql.inChunks(
        List.copyOf(targets),
        chunk ->
            setNull(association)
                .add(" WHERE ")
                .refersTo(table.table(), table.target(), chunk)
                .update());
  }

  private static String raised(Sql sql, DatabaseField version) {
    return sql.name(version) + " = " + sql.name(version) + " + 1";
  }

  private static void check(int changed, int planned, Row example) {
    if (changed != planned) {
      throw Conflicts.changed(example.type());
    }
  }

  /** A member that leaves a list also loses its position, as it does by the provider's hand. */
  private Sql setNull(Association association) {
    LinkTable table = mapping.table(association);
    List<DatabaseField> columns = new ArrayList<>(table.nullable());
    if (association.storage() == Storage.TARGET_COLUMN
        && mapping.attribute(association).mapping() instanceof CollectionMapping list
        && list.getListOrderField() != null
        && list.getListOrderField().isNullable()) {
      columns.add(list.getListOrderField());
    }
    Sql sql = new Sql(uow).add("UPDATE ").table(table.table());
    return sql.add(" SET " + String.join(" = NULL, ", sql.names("", columns)) + " = NULL");
  }

  private Sql whereLinked(Sql sql, Association association, List<Link> links) {
    LinkTable table = mapping.tableFromReferrer(association);
    return sql.add(" WHERE ")
        .refersTo(table.table(), table.owner(), links.stream().map(association::referrer).toList())
        .andStillRefersTo(
            table.table(), table.target(), links.stream().map(association::referenced).toList());
  }
}
