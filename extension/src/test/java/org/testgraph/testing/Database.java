package org.testgraph.testing;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;

/** An empty database of its own: embedded Derby, or a schema in a real PostgreSQL on loopback. */
public final class Database implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();
  public static final String POSTGRES_URL = "test.postgres.url";

  private final boolean isPostgres;
  private final String name = "unit" + COUNT.incrementAndGet();
  private final String url;
  private final Connection connection;

  public Database() {
    this(System.getProperty("test.database", "derby"));
  }

  public Database(String kind) {
    isPostgres = kind.equals("postgres");
    url =
        isPostgres
            ? postgresUrl() + "&currentSchema=" + name
            : "jdbc:derby:memory:" + name + ";create=true";
    connection = connect();
    if (isPostgres) {
      execute("CREATE SCHEMA " + name);
    } else {
      execute("CALL SYSCS_UTIL.SYSCS_SET_DATABASE_PROPERTY('derby.locks.deadlockTimeout', '1')");
      execute("CALL SYSCS_UTIL.SYSCS_SET_DATABASE_PROPERTY('derby.locks.waitTimeout', '20')");
    }
  }

  /** Starts PostgreSQL, unless this JVM or the one that forked it has. */
  public static synchronized String postgresUrl() {
    try {
      if (System.getProperty(POSTGRES_URL) == null) {
        EmbeddedPostgres server =
            EmbeddedPostgres.builder().setServerConfig("listen_addresses", "127.0.0.1").start();
        System.setProperty(POSTGRES_URL, server.getJdbcUrl("postgres", "postgres"));
      }
      return System.getProperty(POSTGRES_URL);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Connection connect() {
    try {
      return DriverManager.getConnection(url);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  public void execute(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  /**
   * Commits a change if constraints and other transactions' locks allow it, and tells whether it
   * changed a row.
   */
  public boolean changes(String sql) {

    try (Statement statement = connection.createStatement()) {
      return statement.executeUpdate(sql) > 0;
    } catch (SQLException e) {
      if (!e.getSQLState().matches("23.*|40XL.|55P03")) {
        throw new IllegalStateException(sql, e);
      }
      return false;
    }
  }

  /**
   * From now on, a statement gives up on another transaction's lock as soon as the database lets
   * it.
   */
  public void giveUpOnLocks() {
    execute(
        isPostgres
            ? "SET lock_timeout = 20"
            : "CALL SYSCS_UTIL.SYSCS_SET_DATABASE_PROPERTY('derby.locks.waitTimeout', '1')");
  }

  public boolean isPostgres() {
    return isPostgres;
  }

  public String url() {
    return url;
  }

  /** The committed rows of a query, each as its values joined by spaces. */
  public List<String> rows(String sql) {
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(sql)) {
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        StringJoiner row = new StringJoiner(" ");
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.add(result.getString(i));
        }
        rows.add(row.toString());
      }
      return rows;
    } catch (SQLException e) {
      throw new IllegalStateException(sql, e);
    }
  }

  /** The tables, but for the one that hands out ids. */
  public List<String> tables() {
    List<String> tables =
        rows(
            isPostgres
                ? "SELECT tablename FROM pg_tables WHERE schemaname = '" + name + "' ORDER BY 1"
                : "SELECT tablename FROM sys.systables WHERE tabletype = 'T' ORDER BY 1");
    tables.removeIf(table -> table.equalsIgnoreCase("SEQUENCE"));
    tables.replaceAll(table -> table.matches("[^a-z]*|[^A-Z]*") ? table : '"' + table + '"');
    return tables;
  }

  /** Every row of every table. */
  public Map<String, List<String>> dump() {
    Map<String, List<String>> dump = new TreeMap<>();
    tables()
        .forEach(
            table -> dump.put(table, rows("SELECT * FROM " + table).stream().sorted().toList()));
    return dump;
  }

  /** Deletes every row, with plain SQL. */
  public void empty() {
    List<String> left = tables();
    if (isPostgres) {
      execute("TRUNCATE " + String.join(", ", left));
      return;
    }
    left.removeIf(table -> rows("SELECT COUNT(*) FROM " + table).equals(List.of("0")));
    for (int pass = 0; !left.isEmpty(); pass++) {
      if (pass > 20) {
        throw new IllegalStateException("Cannot empty " + left);
      }
      if (pass == 2) {
        left.forEach(this::nullForeignKeys);
      }
      left.removeIf(table -> attempt("DELETE FROM " + table));
    }
  }

  /** For a mapping whose constraint EclipseLink generates although it is told not to. */
  public void dropForeignKeys(String table) {
    Set<String> names = new HashSet<>();
    try (ResultSet keys =
        connection
            .getMetaData()
            .getImportedKeys(
                null,
                isPostgres ? name : null,
                isPostgres ? table.toLowerCase(Locale.ROOT) : table.toUpperCase(Locale.ROOT))) {
      while (keys.next()) {
        names.add(keys.getString("FK_NAME"));
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    names.forEach(constraint -> execute("ALTER TABLE " + table + " DROP CONSTRAINT " + constraint));
  }

  private void nullForeignKeys(String table) {
    try (ResultSet keys = connection.getMetaData().getImportedKeys(null, null, table)) {
      List<String> columns = new ArrayList<>();
      while (keys.next()) {
        columns.add(keys.getString("FKCOLUMN_NAME"));
      }
      columns.forEach(column -> attempt("UPDATE " + table + " SET " + column + " = NULL"));
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  private boolean attempt(String sql) {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
      return true;
    } catch (SQLException violation) {
      return false;
    }
  }

  @Override
  public void close() {
    try {
      if (isPostgres) {
        execute("DROP SCHEMA " + name + " CASCADE");
      }
      connection.close();
      if (!isPostgres) {
        DriverManager.getConnection("jdbc:derby:memory:" + name + ";drop=true").close();
      }
    } catch (SQLException e) {
      if (!"08006".equals(e.getSQLState())) { // how Derby reports a successful drop
        throw new IllegalStateException(e);
      }
    }
  }
}
