package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.BiConsumer;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.sql.schema.SetTables;
import org.testgraph.internal.store.RowSet;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.RowSets.Tally;
import org.testgraph.internal.store.Selection;
import org.testgraph.internal.store.Store;

/** {@link RowSets} in plain SQL. */
record SetQueries(Store store, Database database) implements RowSets {
  private static final int IDS_SHOWN = 5;

  private SetTables tables() {
    return new SetTables(store, database);
  }

  private RowFinder finder() {
    return new RowFinder(store, database);
  }

  @Override
  public boolean canName(EntityType hierarchy) {
    return tables().areKnown(hierarchy) && mayLock(hierarchy.tables().id().table());
  }

  /** PostgreSQL lets only a user who may update a table lock its rows. */
  private boolean mayLock(Table table) {
    String sql = "SELECT 1 WHERE has_any_column_privilege(CAST(";
    return database.catalog().dialect() != Dialect.POSTGRESQL
        || !new Statement(database, sql)
            .value(table.sql())
            .add(" AS regclass), 'UPDATE')")
            .query(1)
            .isEmpty();
  }

  @Override
  public boolean canDelete(EntityType hierarchy) {
    return tables().hideNothing(hierarchy);
  }

  @Override
  public boolean canNull(Association key) {
    List<Column> nulled = store.schema().nullable(key);
    return database.catalog().checks(key.tableFromReferrer().table()).values().stream()
        .noneMatch(check -> CheckTrial.names(check, nulled));
  }

  @Override
  public boolean checksKeysAtTheEnd() {
    return database.catalog().dialect() == Dialect.POSTGRESQL;
  }

  @Override
  public boolean isCascadedTo(EntityType hierarchy) {
    return database.catalog().mayCascadeInto(hierarchy.tables().id().table());
  }

  @Override
  public boolean isNamedBy(Association association, RowSet set) {
    ForeignKey key = association.tableFromReferrer().target();
    Table table = key.columns().table();
    if (!store.shortcuts().canReadKeys(association)
        || !SetTables.namesFirstTable(key, set.type())
        || database.isAbsent(table)) {
      return true;
    }
    Statement sql = new Statement(database, "SELECT 1 FROM " + table.sql() + " l WHERE ");
    return !new SetClauses(database, sql, null)
        .names(key, "l.", Selection.of(set), /* finds= */ true)
        .query(1)
        .isEmpty();
  }

  @Override
  public List<Tally> count(Selection rows) {
    EntityType top = rows.set().type();
    List<Row> first = list(rows, IDS_SHOWN);
    List<Tally> tallies = new ArrayList<>();
    if (first.size() <= IDS_SHOWN) {
      Row.byType(first).forEach((type, all) -> tallies.add(new Tally(type, all.size(), all)));
      return tallies;
    }
    Column kind = top.tables().discriminator();
    String table = top.tables().id().table().sql();
    if (kind == null) {
      long count = countOf(where(new Statement(database, "SELECT COUNT(*) FROM " + table), rows));
      return List.of(new Tally(top, count, first.subList(0, IDS_SHOWN)));
    }
    Statement sql =
        new Statement(
            database, "SELECT COUNT(*), k FROM (SELECT " + kind.sql() + " AS k FROM " + table);
    for (Object[] group :
        where(sql, rows).add(database.readMode().clause() + ") x GROUP BY k").query(0)) {
      Statement ofKind =
          where(finder().select(top), rows)
              .add(" AND ")
              .holds(new Key(kind.table(), List.of(kind)), "", List.of(List.of(group[1])));
      tallies.add(
          new Tally(
              finder().typeOf(top, group[1]),
              ((Number) group[0]).longValue(),
              finder().rows(top, ofKind, IDS_SHOWN)));
    }
    return tallies;
  }

  @Override
  public long lock(Selection rows) {
    store.tables().connection(); // EclipseLink would run a query outside the transaction
    boolean locksWhatItCounts = database.catalog().dialect().isMySqlFamily();
    String from =
        (locksWhatItCounts ? "" : "(SELECT 1 AS n FROM ")
            + rows.set().type().tables().id().table().sql();
    String clause = locksWhatItCounts ? " FOR UPDATE" : " FOR UPDATE) x";
    return database
        .readMode()
        .latest(
            () ->
                countOf(
                    where(new Statement(database, "SELECT COUNT(*) FROM " + from), rows)
                        .lock(clause)));
  }

  private static long countOf(Statement sql) {
    return ((Number) sql.query(0).get(0)[0]).longValue();
  }

  private Statement where(Statement sql, Selection rows) {
    return new SetClauses(database, sql.add(" WHERE "), null)
        .select(rows, SetClauses.prefixOf(rows.set()));
  }

  @Override
  public List<Row> list(Selection rows, int most) {
    EntityType top = rows.set().type();
    return finder().rows(top, where(finder().select(top), rows), most + 1);
  }

  @Override
  public List<Row> among(RowSet set, Collection<Row> candidates) {
    List<Row> found = new ArrayList<>();
    for (List<Row> chunk : Statement.chunks(candidates)) {
      Statement sql =
          finder()
              .select(set.type())
              .add(" WHERE ")
              .in(set.type().tables().id(), "", Row.keys(chunk))
              .add(" AND ");
      new SetClauses(database, sql, null)
          .select(Selection.of(set), SetClauses.prefixOf(set), /* finds= */ false);
      found.addAll(finder().rows(set.type(), sql, 0));
    }
    return found;
  }

  @Override
  public List<Row> linked(Selection rows, LinkTable links, List<RowSet> unless) {
    return database.isAbsent(links.table())
        ? List.of()
        : named(
            rows,
            links.owner().columns(),
            referencedBy(links.owner(), rows.set()),
            (sql, clauses) -> {
              // A row's own foreign key may be null. A map's key counts even where its holder's is
              // null.
              if (links.table().is(links.owner().id().table())) {
                links
                    .target()
                    .columns()
                    .sql("l.")
                    .forEach(column -> sql.add(" AND " + column + " IS NOT NULL"));
              }
              unless.forEach(set -> clauses.andNamesNone(links.target(), "l.", set));
            });
  }

  private static Key referencedBy(ForeignKey key, RowSet set) {
    return key.holdsId() ? set.type().tables().id() : key.referenced();
  }

  @Override
  public List<Row> namedFromOutside(Selection rows) {
    return Groups.flat(
        tables().keysFromOutside(rows.set().type()),
        key -> named(rows, key.columns(), referencedBy(key, rows.set()), (sql, clauses) -> {}));
  }

  /**
   * The rows that some row of another table, which has the alias {@code l}, names by the columns.
   */
  private List<Row> named(
      Selection rows, Key columns, Key referenced, BiConsumer<Statement, SetClauses> further) {
    EntityType top = rows.set().type();
    Key id = top.tables().id();
    Statement sql =
        new Statement(
            database,
            "SELECT DISTINCT %s FROM %s l, %s n WHERE "
                .formatted(
                    String.join(", ", id.sql("n.")), columns.table().sql(), id.table().sql()));
    SetClauses clauses =
        new SetClauses(database, sql.pairs(referenced, "n.", columns, "l.").add(" AND "), null);
    further.accept(clauses.select(rows, "n."), clauses);
    return sql.query(MOST_IDS + 1).stream()
        .map(values -> new Row(top, requireNonNull(database.key(top, values, 0))))
        .toList();
  }
}
