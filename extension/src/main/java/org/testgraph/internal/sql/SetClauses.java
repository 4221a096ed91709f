package org.testgraph.internal.sql;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.store.RowSet;
import org.testgraph.internal.store.Selection;

/**
 * Adds to a statement the conditions that name a {@link RowSet}. No condition has an OR or a NOT IN
 * over a subquery, which a database may run anew for each row.
 */
final class SetClauses {
  private final Database database;
  private final Dialect dialect;
  private final Statement sql;

  /** The hierarchy whose first table the statement writes; null for any other statement. */
  private final @Nullable EntityType written;

  private int aliases;

  SetClauses(Database database, Statement sql, @Nullable EntityType written) {
    this.database = database;
    this.dialect = database.catalog().dialect();
    this.sql = sql;
    this.written = written;
  }

  /** What a statement on the set's own table puts before a column. */
  static String prefixOf(RowSet set) {
    return set.type().tables().id().table().sql() + ".";
  }

  /** Adds the condition by which the database finds the rows. */
  Statement select(Selection rows, String prefix) {
    return select(rows, prefix, /* finds= */ true);
  }

  /** Without {@code finds}, the condition only tests the rows that are found in another way. */
  Statement select(Selection rows, String prefix, boolean finds) {
    isIn(rows.set(), prefix, finds);
    rows.without().forEach(other -> andNot(() -> isIn(other, prefix, false), isSubquery(other)));
    if (!rows.singles().isEmpty()) {
      andNot(
          () -> sql.in(rows.set().type().tables().id(), prefix, Row.keys(rows.singles())), false);
    }
    return sql;
  }

  /** Adds that a foreign key, in the row that {@code prefix} stands for, names one of the rows. */
  Statement names(ForeignKey key, String prefix, Selection rows, boolean finds) {
    RowSet set = rows.set();
    Key id = set.type().tables().id();
    if (key.holdsId() && !set.given().isEmpty()) {
      return sql.holds(
          key.columns(),
          prefix,
          set.given().stream().map(row -> database.columnValues(row.key())).toList());
    }
    Key named = key.holdsId() ? id : key.referenced();
    String alias = "s" + ++aliases;
    String from = " FROM " + id.table().sql() + " " + alias + " WHERE ";
    // MySQL lets a write read its own table only through a derived table that it cannot merge.
    boolean isApart =
        dialect.isMySqlFamily() && written != null && (set.type() == written || set.reads(written));
    boolean isList = finds && named.columns().size() == 1;
    if (isList) {
      Column own = key.columns().columns().get(0);
      Column theirs = named.columns().get(0);
      sql.comparable(prefix, own, theirs).add(" IN (SELECT ").comparable(alias + ".", theirs, own);
    } else {
      sql.add("EXISTS (SELECT 1");
    }
    sql.add(isApart ? " FROM (SELECT DISTINCT " + String.join(", ", named.sql("")) + from : from);
    select(rows, alias + ".", isList || isApart).add(isApart ? ") " + alias + " WHERE 1 = 1" : "");
    if (!isList) {
      sql.add(" AND ").pairs(named, alias + ".", key.columns(), prefix);
    }
    return sql.add(written == null ? database.readMode().clause() + ")" : ")");
  }

  /** Adds that a foreign key names no row of the set. */
  void andNamesNone(ForeignKey key, String prefix, RowSet set) {
    andNot(
        () -> names(key, prefix, Selection.of(set), false),
        !key.holdsId() || set.given().isEmpty());
  }

  private void isIn(RowSet set, String prefix, boolean finds) {
    RowSet.Way way = set.way();
    if (way != null) {
      names(way.key().tableFromReferrer().target(), prefix, Selection.of(way.parent()), finds);
    } else if (set.isAll()) {
      sql.add("1 = 1");
    } else {
      sql.in(set.type().tables().id(), prefix, Row.keys(set.given()));
    }
  }

  private static boolean isSubquery(RowSet set) {
    RowSet.Way way = set.way();
    return way != null
        && (way.parent().given().isEmpty() || !way.key().tableFromReferrer().target().holdsId());
  }

  /** A list of values says neither yes nor no of a null, where EXISTS says no. */
  private void andNot(Runnable condition, boolean isSubquery) {
    sql.add(isSubquery ? " AND NOT " : " AND (");
    condition.run();
    sql.add(isSubquery ? "" : ") IS NOT TRUE");
  }
}
