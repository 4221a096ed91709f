package org.testgraph.internal.sql;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.LinkTable;

/** Selects the keys at both ends of the links in one table, for given rows at its owner's end. */
record LinkQuery(Model model, Database database, LinkTable table) {

  /**
   * One row of the result.
   *
   * @param farKey null if the foreign key is
   * @param version the far row's, if {@link #readsFarRow} and it has one
   */
  record Result(Row near, @Nullable Object farKey, @Nullable Object version) {}

  EntityType farType() {
    return model.type(table.target().entity());
  }

  /** Whether each result is the far entity's own row, and so can bring its version along. */
  boolean readsFarRow() {
    Key id = farType().tables().id();
    return table.table().is(id.table()) && table.target().columns().sql("").equals(id.sql(""));
  }

  /**
   * Reads at most {@code maxRows} results for a chunk of rows.
   *
   * @param lock whether to lock the rows; ignored for a join, which not every database can lock
   */
  List<Result> read(List<Row> chunk, int maxRows, boolean lock) {
    List<String> nearKey = idColumns(table.owner(), "n.");
    Column version = readsFarRow() ? farType().tables().version() : null;
    Database.Locking locking = database.locking();
    String clause =
        lock && table.owner().holdsId() && table.target().holdsId() ? locking.clause() : "";

    Statement sql = new Statement(database, "SELECT " + String.join(", ", nearKey));
    sql.add(", " + String.join(", ", idColumns(table.target(), "f.")));
    sql.add(version == null ? "" : ", l." + version.sql());
    sql.add(" FROM " + table.table().sql() + " l" + (locking.last() ? "" : clause));
    join(sql, table.owner(), "n");
    join(sql, table.target(), "f");
    ForeignKey near = table.owner();
    sql.add(" WHERE ")
        .holds(
            near.holdsId() ? near.columns() : near.id(),
            near.holdsId() ? "l." : "n.",
            chunk.stream().map(row -> database.columnValues(row.key())).toList());
    sql.lock(locking.last() ? clause : "");

    Map<Object, Row> byKey = new HashMap<>();
    chunk.forEach(row -> byKey.put(row.key(), row));
    EntityType nearType = model.type(table.owner().entity());
    EntityType farType = farType();
    List<Result> results = new ArrayList<>();
    for (Object[] values : sql.query(maxRows)) {
      Row row =
          chunk.size() == 1
              ? chunk.get(0)
              : match(byKey, requireNonNull(database.key(nearType, values, 0)));
      if (row == null) {
        return readInHalves(chunk, maxRows, lock);
      }
      Object farKey = database.key(farType, values, nearKey.size());
      results.add(new Result(row, farKey, version == null ? null : values[values.length - 1]));
    }
    return results;
  }

  List<String> textOf(Object key) {
    return database.columnValues(key).stream().map(Row::exactText).toList();
  }

  private @Nullable Row match(Map<Object, Row> byKey, Object key) {
    Row exact = byKey.get(key);
    if (exact != null) {
      return exact;
    }
    List<String> text = textOf(key);
    Stream<Row> alike = byKey.values().stream().filter(row -> textOf(row.key()).equals(text));
    return alike.findAny().orElse(null);
  }

  /** Only the database can tell which id a key in another spelling stands for. */
  private List<Result> readInHalves(List<Row> chunk, int maxRows, boolean lock) {
    List<Result> results = new ArrayList<>(read(chunk.subList(0, chunk.size() / 2), maxRows, lock));
    results.addAll(read(chunk.subList(chunk.size() / 2, chunk.size()), maxRows, lock));
    return results;
  }

  private static List<String> idColumns(ForeignKey end, String joined) {
    return end.holdsId() ? end.columns().sql("l.") : end.id().sql(joined);
  }

  /** An end that is named by other columns than its id needs its own table to tell that id. */
  private static void join(Statement sql, ForeignKey end, String alias) {
    if (!end.holdsId()) {
      sql.add(" JOIN " + end.id().table().sql() + " " + alias + " ON ");
      sql.pairs(end.referenced(), alias + ".", end.columns(), "l.");
    }
  }
}
