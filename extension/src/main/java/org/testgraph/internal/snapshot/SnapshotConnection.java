package org.testgraph.internal.snapshot;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.Types;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.sql.catalog.TableLayout;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/**
 * The connection that a snapshot works on for one call. It reads and writes the values of any table
 * without loss. This class speaks standard JDBC, and each subclass has what one database does
 * differently.
 */
class SnapshotConnection implements AutoCloseable {
  static final int LOCK_SECONDS = 5;

  private static final Pattern COMPARABLE =
      Pattern.compile(
          "(tiny|small|medium|big)?int(eger|[248])?|numeric|decimal|boolean|uuid|enum|date|(date)?time.*|n?(var)?char("
              + " for bit data)?|character( varying)?|(var)?binary( varying)?");

  final Connection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  /** Takes one row of a query's result. */
  interface RowReader {
    void read(ResultSet row) throws SQLException;
  }

  /** How far a restore may write past foreign keys. */
  enum Leeway {
    NONE,
    /** The deferrable keys are checked at the commit. */
    DEFERRED,
    /** No key is checked, and none cascades. */
    UNCHECKED
  }

  SnapshotConnection(Connection connection) {
    this.connection = connection;
  }

  static SnapshotConnection of(Dialect dialect, Connection connection) {
    return switch (dialect) {
      case DERBY -> new DerbyConnection(connection);
      case H2 -> new H2Connection(connection);
      case MARIADB, MYSQL -> new MySqlConnection(connection);
      case POSTGRESQL -> new PostgresConnection(connection);
      case SQLITE ->
          throw new GraphException(
              "A snapshot does not work on SQLite, whose columns may hold values of any type. Use a"
                  + " fixture or a checkpoint.");
      default -> new SnapshotConnection(connection);
    };
  }

  /**
   * Makes values read the same on every connection, and shortens the wait for locks, until {@link
   * #reset}.
   */
  void prepare() throws SQLException {}

  /** Takes back each setting that this call has changed. */
  void reset() throws SQLException {}

  /** The table's name where a statement reads, updates or deletes. */
  String source(TableLayout layout) {
    return layout.table().sql();
  }

  String selected(Field field) {
    return field.column().sql();
  }

  /**
   * The SQL that takes the value's place in a statement. The values to bind for that SQL are added
   * to {@code bound}.
   */
  String placeholder(Field field, @Nullable Object value, List<@Nullable Object> bound) {
    bound.add(value);
    return "?";
  }

  /** The condition that the column has a bound value, or null if its type cannot be compared. */
  @Nullable String equality(Field field) {
    return COMPARABLE.matcher(field.type()).matches() ? field.column().sql() + " = ?" : null;
  }

  /** The clause that ends a query which must see the commits made since its transaction began. */
  String latest() {
    return "";
  }

  /**
   * The clause that lets an INSERT give a value to an identity column, or null if the database has
   * no such clause.
   */
  @Nullable String overridingIdentity() {
    return " OVERRIDING SYSTEM VALUE";
  }

  @Nullable Object read(ResultSet row, int index, Field field) throws SQLException {
    return read(row, index);
  }

  /** Large objects and arrays are read whole, because their handles end with the transaction. */
  static @Nullable Object read(ResultSet row, int index) throws SQLException {
    return switch (row.getMetaData().getColumnType(index)) {
      case Types.CLOB, Types.NCLOB, Types.SQLXML -> row.getString(index);
      case Types.BLOB, Types.JAVA_OBJECT -> row.getBytes(index);
      case Types.DATE -> row.getObject(index, LocalDate.class);
      case Types.TIME -> row.getObject(index, LocalTime.class);
      case Types.TIMESTAMP -> row.getObject(index, LocalDateTime.class);
      case Types.ARRAY -> elements(row.getArray(index));
      default -> row.getObject(index);
    };
  }

  private static @Nullable Object elements(java.sql.@Nullable Array array) throws SQLException {
    if (array == null) {
      return null;
    }
    List<@Nullable Object> elements = new ArrayList<>();
    try (ResultSet rows = array.getResultSet()) {
      while (rows.next()) {
        elements.add(read(rows, 2));
      }
    }
    return elements.toArray();
  }

  void bind(PreparedStatement statement, int index, @Nullable Object value) throws SQLException {
    if (value == null) {
      statement.setNull(index, statement.getParameterMetaData().getParameterType(index));
    } else {
      statement.setObject(index, value);
    }
  }

  /**
   * For each table, a text that changes whenever the table's rows do. The map is empty if the
   * database cannot compute such texts quickly.
   */
  Map<Table, String> fingerprints(List<TableLayout> tables) throws SQLException {
    return Map.of();
  }

  /**
   * Tells the tables that this transaction may have written to, through triggers and cascades too.
   */
  Predicate<TableLayout> written() throws SQLException {
    return table -> true;
  }

  /** Tells the tables of which row-level security may hide rows from this user. */
  Predicate<TableLayout> secured() throws SQLException {
    return table -> false;
  }

  /**
   * Keeps triggers from running, if there are any and the user may. Doing so may also turn the
   * checks of foreign keys off.
   */
  Leeway silenceTriggers() throws SQLException {
    return Leeway.NONE;
  }

  /** Turns the checks of foreign keys off, or defers them, as far as the user may. */
  Leeway loosenKeys() throws SQLException {
    return Leeway.NONE;
  }

  /**
   * One statement that makes all these writes before any key is checked, or null if there is none.
   */
  @Nullable Sql atOnce(List<Sql> writes) {
    return null;
  }

  boolean isLockTimeout(SQLException error) {
    return error instanceof SQLTimeoutException;
  }

  /**
   * Runs writes that share one SQL text. For each write, the result has the database's refusal, or
   * null.
   */
  List<@Nullable SQLException> tryAll(List<Sql> writes) throws SQLException {
    List<@Nullable SQLException> refusals = new ArrayList<>();
    for (Sql write : writes) {
      refusals.add(attempt(write));
    }
    return refusals;
  }

  /**
   * Returns the error if a constraint or a column's type refuses the write, and throws any other
   * error.
   */
  @Nullable SQLException attempt(Sql write) throws SQLException {
    try {
      bound(write).execute();
      return null;
    } catch (SQLException error) {
      if (!isRefusal(error)) {
        throw error;
      }
      return error;
    }
  }

  boolean isRefusal(SQLException error) {
    return Objects.toString(error.getSQLState(), "").matches("2[23].*");
  }

  final PreparedStatement bound(Sql sql) throws SQLException {
    PreparedStatement statement = statements.get(sql.text());
    if (statement == null) {
      statement = connection.prepareStatement(sql.text());
      statements.put(sql.text(), statement);
    }
    for (int i = 0; i < sql.values().size(); i++) {
      bind(statement, i + 1, sql.values().get(i));
    }
    return statement;
  }

  final void query(Sql sql, RowReader reader) throws SQLException {
    PreparedStatement statement = bound(sql);
    statement.setFetchSize(10_000);
    try (ResultSet rows = statement.executeQuery()) {
      while (rows.next()) {
        reader.read(rows);
      }
    }
    // Oracle limits the open statements, and a schema may have more tables than that.
    statements.remove(sql.text());
    statement.close();
  }

  /** The first column of each row. */
  final List<String> texts(Sql sql) throws SQLException {
    List<String> texts = new ArrayList<>();
    query(sql, row -> texts.add(row.getString(1)));
    return texts;
  }

  final void run(String sql) throws SQLException {
    try (java.sql.Statement statement = connection.createStatement()) {
      statement.execute(sql);
    }
  }

  /**
   * A pool would lend the connection with this call's settings, so a failed reset is tried again.
   */
  @Override
  public final void close() throws SQLException {
    try {
      reset();
    } catch (SQLException failure) {
      try {
        reset();
      } catch (SQLException again) {
        failure.addSuppressed(again);
      }
      throw failure;
    } finally {
      for (PreparedStatement statement : statements.values()) {
        statement.close();
      }
    }
  }
}
