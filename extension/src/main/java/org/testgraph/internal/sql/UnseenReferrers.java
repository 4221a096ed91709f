package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.PersistenceException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Store;

/**
 * Keeps the database's ON DELETE CASCADE from taking an entity that no plan has seen: one that was
 * inserted since the plan, that row-level security hides, or that an unreadable key leads to.
 */
final class UnseenReferrers {
  private final Store store;
  private final Database database;
  private final RowSecurity security;
  private final Set<Row> locked = new HashSet<>();

  /** For each association out of a table that hides rows, that table's earlier deletes. */
  private final Map<Association, Long> deletesBefore = new HashMap<>();

  private Map<Table, Long> rowsBefore = Map.of();

  UnseenReferrers(Store store, Database database) {
    this.store = store;
    this.database = database;
    this.security = new RowSecurity(database);
  }

  /** The lock makes any later insert of a referrer wait, and then fail on its foreign key. */
  void check(Step.CheckReferrers step, Predicate<Row> goes) {
    Association association = step.association();
    if (step.rows().isEmpty()
        || !database.catalog().enforces(requireNonNull(store.schema().constraint(association)))) {
      return;
    }
    lock(association, step.rows());
    Reader reader = store.reader();
    Supplier<LinkReader.Found> read =
        () ->
            association.storage() == Storage.TARGET_COLUMN
                ? reader.linksFrom(association, step.rows())
                : reader.linksTo(association, step.rows());
    LinkReader.Found found = database.readMode().latest(read);
    if (Stream.concat(found.visible().stream(), found.hidden().stream())
        .map(association::referrer)
        .anyMatch(referrer -> !step.seen().contains(referrer) && !goes.test(referrer))) {
      throw Conflicts.newReferrer(association);
    }
  }

  /** Also starts to count the deletes from the referrers' table, if that hides rows. */
  void lock(Association association, List<Row> rows) {
    Table table = association.tableFromReferrer().table();
    if (security.hidesRowsOf(table)) {
      deletesBefore.computeIfAbsent(association, same -> security.deletesFrom(table));
    }
    ForeignKey key = association.tableFromReferrer().target();
    if (database.catalog().dialect() == Dialect.DERBY) {
      // Derby's update lock lets a referrer in, so the range of the foreign key is locked instead.
      for (List<Row> chunk : Statement.chunks(rows)) {
        new Statement(database, "SELECT 1 FROM " + key.columns().table().sql() + " WHERE ")
            .refersTo(key, chunk)
            .lock(" WITH RR")
            .query(0);
      }
      return;
    }
    Key id = key.id();
    Database.Locking locking = database.locking();
    // Hibernate's clause may be one that still lets PostgreSQL insert referrers.
    String clause = locking.clause().replace("no key ", "");
    for (List<Row> chunk : Statement.chunks(rows.stream().filter(locked::add).toList())) {
      new Statement(database, "SELECT 1 FROM " + id.table().sql())
          .lock(locking.last() ? "" : clause)
          .add(" WHERE ")
          .in(id, "", Row.keys(chunk))
          .lock(locking.last() ? clause : "")
          .query(0);
    }
  }

  /** Where part of the schema is unreadable, a cascade might lead to an older row of any table. */
  void countIfKeysAreUnknown() {
    if (database.catalog().hasGaps()) {
      List<Table> tables =
          store.model().types().stream()
              .filter(type -> !type.isAbstract() && type.isRemovable())
              .map(type -> type.tables().id().table())
              .distinct()
              .filter(table -> database.catalog().canRun("SELECT * FROM " + table.sql()))
              .toList();
      rowsBefore = new RowCounts(database).of(tables);
    }
  }

  /** Comes after the deletes. A hidden row cannot be read, but the database counts its delete. */
  void checkCounts(Collection<Row> deleted) {
    new RowCounts(database)
        .of(List.copyOf(rowsBefore.keySet()))
        .forEach(
            (table, left) -> {
              if (rowsBefore.getOrDefault(table, 0L) - left > countIn(table, deleted)) {
                throw new PersistenceException(
                    "TestGraph could not read all foreign keys, and the database has deleted rows of %s that may be older than the fixture. Roll back, and close it again when the schema can be read."
                        .formatted(table.label()));
              }
            });
    deletesBefore.forEach(
        (association, before) -> {
          Table table = association.tableFromReferrer().table();
          if (security.deletesFrom(table) - before > countIn(table, deleted)) {
            throw new PersistenceException(
                "The database's ON DELETE CASCADE on %s has taken rows that row-level security hides here. Roll back, and unlink or remove those rows where they can be seen."
                    .formatted(association));
          }
        });
  }

  private static long countIn(Table table, Collection<Row> rows) {
    return rows.stream()
        .filter(row -> row.type().tables().ids().stream().anyMatch(id -> id.table().is(table)))
        .count();
  }
}
