package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.sql.catalog.StoredColumn;

/** One statement in the making. */
public final class Statement {
  /** Derby turns to a table scan for much longer lists, and other databases cap them. */
  static final int CHUNK = 100;

  private record Cast(String text, String type) {}

  private final Database database;
  private final StringBuilder text = new StringBuilder();
  private final List<Object> values = new ArrayList<>();
  private boolean hasLockClause;

  Statement(Database database, String start) {
    this.database = database;
    add(start);
  }

  /** Splits a list into parts that one statement each can name. */
  public static <T> List<List<T>> chunks(Collection<T> items) {
    return Groups.chunks(items, CHUNK);
  }

  Statement add(String sql) {
    text.append(sql);
    return this;
  }

  Statement value(@Nullable Object value) {
    if (value == null) {
      return add("NULL");
    }
    if (value instanceof Cast cast) {
      return add("CAST(").value(cast.text).add(" AS " + cast.type + ")");
    }
    values.add(value);
    return add("?");
  }

  /** Adds the condition that the columns hold one of the keys. */
  Statement in(Key id, String prefix, List<Object> keys) {
    List<List<Object>> values = keys.stream().map(database::columnValues).toList();
    // PostgreSQL does not compare text with a column of an enum type.
    return values.get(0).stream().anyMatch(String.class::isInstance)
            && database.catalog().dialect() == Dialect.POSTGRESQL
        ? holds(id, prefix, values)
        : anyOf(id.sql(prefix), values);
  }

  /** The same for columns whose types may differ from those of the values. */
  Statement holds(Key key, String prefix, List<List<Object>> wanted) {
    List<@Nullable StoredColumn> types = new ArrayList<>();
    for (Column column : key.columns()) {
      types.add(database.catalog().column(column).orElse(null));
    }
    List<List<Object>> typed = new ArrayList<>();
    for (List<Object> each : wanted) {
      List<Object> converted = new ArrayList<>();
      for (int i = 0; i < each.size(); i++) {
        StoredColumn type = types.get(i);
        Object value = type == null ? each.get(i) : type.convert(each.get(i));
        if (value != null) {
          converted.add(
              value instanceof String text && type != null && !type.cast().isEmpty()
                  ? new Cast(text, type.cast())
                  : value);
        }
      }
      if (converted.size() == each.size()) {
        typed.add(converted);
      }
    }
    return typed.isEmpty() ? add("1 = 0") : anyOf(key.sql(prefix), typed);
  }

  /** One of a few fixed lengths for a list of keys, so that few statements have to be compiled. */
  public static int paddedLength(int keys) {
    return keys == 1 ? 1 : keys <= 10 ? 10 : (keys + CHUNK - 1) / CHUNK * CHUNK;
  }

  private Statement anyOf(List<String> columns, List<List<Object>> keys) {
    int length = paddedLength(keys.size());
    IntFunction<List<Object>> key = i -> keys.get(Math.min(i, keys.size() - 1));
    if (length == 1) {
      return equal(columns, key.apply(0));
    }
    add(columns.get(0)).add(" IN (");
    for (int i = 0; i < length; i++) {
      add(i == 0 ? "" : ",").value(key.apply(i).get(0));
    }
    add(")");
    // For a composite key, the list above lets the database use the index.
    for (int i = 0; columns.size() > 1 && i < length; i++) {
      add(i == 0 ? " AND ((" : " OR (").equal(columns, key.apply(i));
      add(i == length - 1 ? "))" : ")");
    }
    return this;
  }

  /** Adds the condition that a foreign key names one of the rows. */
  Statement refersTo(ForeignKey key, Collection<Row> rows) {
    List<Object> keys = rows.stream().map(Row::key).distinct().toList();
    if (key.holdsId()) {
      return holds(key.columns(), "", keys.stream().map(database::columnValues).toList());
    }
    // MySQL lets a write read its own table only through a derived table that it cannot merge.
    add("EXISTS (SELECT 1 FROM (SELECT DISTINCT " + String.join(", ", key.referenced().sql("")));
    add(" FROM " + key.id().table().sql() + " WHERE ").in(key.id(), "", keys).add(") e WHERE ");
    return pairs(key.referenced(), "e.", key.columns(), key.columns().table().sql() + ".").add(")");
  }

  /**
   * Adds to a condition on ids that the foreign key still names one of the rows. The CASE keeps
   * Derby off the foreign key's index, where this would be quadratic.
   */
  Statement andStillRefersTo(ForeignKey key, Collection<Row> rows) {
    return add(" AND CASE WHEN ").refersTo(key, rows).add(" THEN 1 ELSE 0 END = 1");
  }

  /** Adds to a condition on ids that each row still has the version that was read, if any. */
  Statement andHaveVersions(Key id, @Nullable Column column, List<Row> rows) {
    Set<Object> versions = new HashSet<>();
    rows.forEach(row -> versions.add(row.versionToRepeat()));
    if (column == null || versions.equals(Set.of(Row.NO_VERSION))) {
      return this;
    }
    if (versions.size() == 1) {
      return add(" AND " + column.sql() + " = ").value(rows.get(0).version());
    }
    add(" AND CASE");
    for (int i = 0; i < paddedLength(rows.size()); i++) {
      Row row = rows.get(Math.min(i, rows.size() - 1));
      add(" WHEN ")
          .in(id, "", List.of(row.key()))
          .andHaveVersions(id, column, List.of(row))
          .add(" THEN 1");
    }
    return add(" ELSE 0 END = 1");
  }

  /** Adds the condition that each column equals its counterpart. */
  Statement pairs(Key key, String prefix, Key others, String othersPrefix) {
    for (int i = 0; i < key.columns().size(); i++) {
      Column one = key.columns().get(i);
      Column other = others.columns().get(i);
      add(i == 0 ? "" : " AND ")
          .comparable(prefix, one, other)
          .add(" = ")
          .comparable(othersPrefix, other, one);
    }
    return this;
  }

  /** Not every database compares a number with text. Derby casts a number to CHAR alone. */
  Statement comparable(String prefix, Column column, Column other) {
    Catalog catalog = database.catalog();
    boolean differs =
        catalog.column(other).filter(StoredColumn::isText).isPresent()
            && catalog.column(column).filter(StoredColumn::isNumber).isPresent();
    return add((differs ? "RTRIM(CAST(%s AS CHAR(64)))" : "%s").formatted(prefix + column.sql()));
  }

  private Statement equal(List<String> columns, List<Object> wanted) {
    for (int i = 0; i < columns.size(); i++) {
      add(i == 0 ? "" : " AND ").add(columns.get(i)).add(" = ").value(wanted.get(i));
    }
    return this;
  }

  List<Object[]> query(int maxRows) {
    return database.query(
        text + (hasLockClause ? "" : database.readMode().clause()), values, maxRows);
  }

  /** Adds the clause, if there is one, by which a query locks its rows or passes over locks. */
  Statement lock(String clause) {
    hasLockClause |= !clause.isEmpty();
    return add(clause);
  }

  int update() {
    return database.update(text.toString(), values);
  }
}
