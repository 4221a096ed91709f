package org.testgraph.internal.snapshot;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.snapshot.SnapshotConnection.Leeway;
import org.testgraph.internal.sql.catalog.TableLayout;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/**
 * The connection to PostgreSQL, which can write a value of any type as text, and read that text
 * back.
 */
final class PostgresConnection extends SnapshotConnection {
  /**
   * The settings for a call. JIT is off, because compiling the query for the fingerprints would
   * take far longer than running it.
   */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "TimeZone", "UTC",
          "IntervalStyle", "postgres",
          "bytea_output", "hex",
          "extra_float_digits", "3",
          "jit", "off",
          "lock_timeout", LOCK_SECONDS + "s");

  private static final String REPLICATION_ROLE = "session_replication_role";
  private static final int MOST_PARAMETERS = 32_767;

  private final Map<String, String> before = new HashMap<>();

  PostgresConnection(Connection connection) {
    super(connection);
  }

  @Override
  void prepare() throws SQLException {
    before.putAll(set(SETTINGS));
  }

  @Override
  void reset() throws SQLException {
    if (!before.isEmpty()) {
      set(before);
    }
  }

  /** Changes the settings for this transaction, and returns what they were. */
  private Map<String, String> set(Map<String, String> settings) throws SQLException {
    List<@Nullable Object> values = new ArrayList<>();
    settings.forEach((name, value) -> Collections.addAll(values, name, value));
    String pairs = String.join(", ", Collections.nCopies(settings.size(), "(?, ?)"));
    Map<String, String> old = new HashMap<>();
    String select =
        "SELECT n, current_setting(n), set_config(n, v, true) FROM (VALUES %s) s (n, v)";
    query(
        new Sql(select.formatted(pairs), values),
        row -> old.put(row.getString(1), row.getString(2)));
    return old;
  }

  /** Without ONLY, a table would also show the rows of the tables that inherit from it. */
  @Override
  String source(TableLayout layout) {
    return (layout.partitioned() ? "" : "ONLY ") + layout.table().sql();
  }

  @Override
  String selected(Field field) {
    return "CAST(" + field.column().sql() + " AS text)";
  }

  /** A column that is compared as text cannot use its index. */
  @Override
  String equality(Field field) {
    boolean hasEquals =
        !field.type().equals("enum")
            && (super.equality(field) != null || field.type().matches("text|bpchar|bytea|citext"));
    return (hasEquals ? field.column().sql() : selected(field)) + " = ?";
  }

  @Override
  @Nullable Object read(ResultSet row, int index, Field field) throws SQLException {
    return row.getString(index);
  }

  /** A parameter of no stated type takes the type of its column. */
  @Override
  void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
    statement.setObject(index, value == null ? null : value.toString(), Types.OTHER);
  }

  @Override
  Map<Table, String> fingerprints(List<TableLayout> tables) throws SQLException {
    StringJoiner union = new StringJoiner(" UNION ALL ");
    for (int i = 0; i < tables.size(); i++) {
      union.add(
          "SELECT %s, concat(count(*), ' ', sum(hashtextextended(CAST(t.* AS text), 0))) FROM %s t"
              .formatted(i, source(tables.get(i))));
    }
    Map<Table, String> prints = new HashMap<>();
    if (!tables.isEmpty()) {
      query(
          new Sql(union.toString()),
          row -> prints.put(tables.get(row.getInt(1)).table(), row.getString(2)));
    }
    return prints;
  }

  /**
   * The server counts the rows that each transaction writes, but only for each partition, so a
   * partitioned table always counts as written.
   */
  @Override
  Predicate<TableLayout> written() throws SQLException {
    return tablesWhere(
            "t.relkind = 'r' AND (NOT current_setting('track_counts')::boolean OR"
                + " pg_stat_get_xact_tuples_inserted(t.oid) +"
                + " pg_stat_get_xact_tuples_updated(t.oid) + pg_stat_get_xact_tuples_deleted(t.oid)"
                + " > 0)")
        .or(TableLayout::partitioned);
  }

  @Override
  Predicate<TableLayout> secured() throws SQLException {
    return tablesWhere("t.relrowsecurity AND row_security_active(t.oid)");
  }

  private Predicate<TableLayout> tablesWhere(String condition) throws SQLException {
    Set<List<String>> names = new HashSet<>();
    query(
        new Sql(
            "SELECT CASE s.nspname WHEN current_schema() THEN '' ELSE s.nspname END, t.relname FROM"
                + " pg_class t JOIN pg_namespace s ON s.oid = t.relnamespace WHERE "
                + condition),
        row -> names.add(List.of(row.getString(1), row.getString(2))));
    return layout -> names.contains(List.of(layout.table().schema(), layout.table().name()));
  }

  /**
   * Changing the replication role makes the server plan each statement anew, so the role stays as
   * it is in a database with no trigger.
   */
  @Override
  Leeway silenceTriggers() throws SQLException {
    String any =
        "SELECT 1 FROM pg_trigger WHERE NOT tgisinternal UNION ALL SELECT 1 FROM pg_rewrite r JOIN"
            + " pg_class t ON t.oid = r.ev_class WHERE t.relkind IN ('r', 'p') LIMIT 1";
    return !texts(new Sql(any)).isEmpty() && actAsReplica() ? Leeway.UNCHECKED : Leeway.NONE;
  }

  @Override
  Leeway loosenKeys() throws SQLException {
    if (actAsReplica()) {
      return Leeway.UNCHECKED;
    }
    run("SET CONSTRAINTS ALL DEFERRED");
    return Leeway.DEFERRED;
  }

  private boolean actAsReplica() throws SQLException {
    Attempt step = () -> set(Map.of(REPLICATION_ROLE, "replica")).forEach(before::putIfAbsent);
    return guarded(step, error -> "42501".equals(error.getSQLState())) == null;
  }

  @Override
  @Nullable Sql atOnce(List<Sql> writes) {
    StringJoiner text = new StringJoiner(", ", "WITH ", " SELECT 1");
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < writes.size(); i++) {
      text.add("testgraph_" + i + " AS (" + writes.get(i).text() + ")");
      values.addAll(writes.get(i).values());
    }
    return values.size() > MOST_PARAMETERS ? null : new Sql(text.toString(), values);
  }

  @Override
  List<@Nullable SQLException> tryAll(List<Sql> writes) throws SQLException {
    Attempt batch =
        () -> {
          for (Sql write : writes) {
            bound(write).addBatch();
          }
          bound(writes.get(0)).executeBatch();
        };
    return writes.size() > 1 && guarded(batch, this::isRefusal) == null
        ? Collections.nCopies(writes.size(), null)
        : super.tryAll(writes);
  }

  @Override
  @Nullable SQLException attempt(Sql write) throws SQLException {
    return guarded(() -> bound(write).execute(), this::isRefusal);
  }

  /** Statements that may fail. */
  private interface Attempt {
    void run() throws SQLException;
  }

  /**
   * Runs a step inside a savepoint, because an error would otherwise end the transaction. The
   * savepoint is set in SQL, because JTA may refuse {@code setSavepoint}.
   */
  private @Nullable SQLException guarded(Attempt step, Predicate<SQLException> expected)
      throws SQLException {
    run("SAVEPOINT testgraph");
    SQLException refusal = null;
    try {
      step.run();
    } catch (SQLException error) {
      if (!expected.test(error)) {
        throw error;
      }
      refusal = error;
      run("ROLLBACK TO SAVEPOINT testgraph");
    }
    run("RELEASE SAVEPOINT testgraph");
    return refusal;
  }

  @Override
  boolean isLockTimeout(SQLException error) {
    return "55P03".equals(error.getSQLState());
  }
}
