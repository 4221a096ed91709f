package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.LinkTable.End;
import org.testgraph.internal.model.Row;

/** Selects the keys at both ends of the links in one table, for given rows at the near end. */
record LinkQuery(UnitOfWorkImpl uow, DatabaseTable table, End near, End far) {
  /**
   * One row of the result.
   *
   * @param farKey null if the foreign key is
   * @param version the far row's, if {@link #readsFarRow} and it has one
   */
  record Result(Row near, @Nullable Object farKey, @Nullable Object version) {}

  /** Whether each result is the far entity's own row, and so can bring its version along. */
  boolean readsFarRow() {
    return EntityMapping.same(table, far.entity().firstTable())
        && far.columns().equals(far.entity().keyFields());
  }

  /** Reads at most {@code maxRows} results for a chunk of rows. */
  List<Result> read(List<Row> chunk, int maxRows) {
    return run(chunk, maxRows, false);
  }

  /**
   * Also locks the rows that it reads, unless it needs a join, which not every database can lock.
   */
  List<Result> lock(List<Row> chunk) {
    return run(chunk, 0, near.byKey() && far.byKey());
  }

  private List<Result> run(List<Row> chunk, int maxRows, boolean lock) {
    Sql sql = new Sql(uow);
    List<String> nearKey = keyColumns(sql, near, "n.");
    DatabaseField version = readsFarRow() ? far.entity().versionColumn() : null;
    sql.add(
            "SELECT "
                + String.join(", ", nearKey)
                + ", "
                + String.join(", ", keyColumns(sql, far, "f.")))
        .add(version == null ? "" : ", l." + sql.name(version))
        .add(" FROM ")
        .table(table)
        .add(" l");
    String locking = lock ? uow.getPlatform().getSelectForUpdateString() : "";
    boolean lockingIsLast = uow.getPlatform().shouldPrintLockingClauseAfterWhereClause();
    sql.add(lockingIsLast ? "" : locking);
    join(sql, near, "n");
    join(sql, far, "f");
    sql.add(" WHERE ")
        .in(nearKey, chunk.stream().map(Row::key).toList())
        .add(lockingIsLast ? locking : "");

    Map<Object, Row> byKey = new HashMap<>();
    chunk.forEach(row -> byKey.put(row.key(), row));
    List<Result> results = new ArrayList<>();
    for (Object[] values : sql.rows(maxRows)) {
      results.add(
          new Result(
              match(byKey, requireNonNull(near.entity().key(index -> values[index]))),
              far.entity().key(index -> values[nearKey.size() + index]),
              version == null ? null : values[values.length - 1]));
    }
    return results;
  }

  /**
   * A key in a form that is equal wherever a database may match two, by case or by trailing blanks.
   */
  static List<String> loosely(Object key) {
    return EntityMapping.values(key).stream().map(LinkQuery::looseText).toList();
  }

  static String looseText(@Nullable Object value) {
    if (value instanceof BigDecimal number) {
      return number.stripTrailingZeros().toPlainString();
    }
    return value instanceof byte[] bytes
        ? Arrays.toString(bytes)
        : String.valueOf(value).strip().toLowerCase(Locale.ROOT);
  }

  private static Row match(Map<Object, Row> byKey, Object key) {
    Row row = byKey.get(key);
    if (row != null) {
      return row;
    }
    return byKey.values().stream()
        .filter(candidate -> byKey.size() == 1 || loosely(candidate.key()).equals(loosely(key)))
        .findFirst()
        .orElseThrow(
            () ->
                new GraphException(
                    "The database matched the foreign key %s to an id that differs from it. Store keys exactly as their rows have them."
                        .formatted(key)));
  }

  private static List<String> keyColumns(Sql sql, End end, String joined) {
    return end.byKey()
        ? sql.names("l.", end.columns())
        : sql.names(joined, end.entity().keyFieldsIn(end.referencedTable()));
  }

  /** An end that is named by other columns than its key needs its own table to tell that key. */
  private static void join(Sql sql, End end, String alias) {
    if (!end.byKey()) {
      sql.add(" JOIN ")
          .table(end.referencedTable())
          .add(" " + alias + " ON ")
          .pairs(sql.names(alias + ".", end.referenced()), sql.names("l.", end.columns()));
    }
  }
}
