package org.testgraph.testing;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** An empty database of its own: one in memory, or a schema in a real server on loopback. */
public final class Database implements AutoCloseable {
  private static final AtomicInteger COUNT = new AtomicInteger();

  private final Engine engine;
  private final String name =
      "unit" + ProcessHandle.current().pid() + "x" + COUNT.incrementAndGet();
  private final List<String> otherSchemas = new ArrayList<>();
  private final String url;
  private final Connection connection;

  public Database() {
    this(Engine.current());
  }

  public Database(Engine engine) {
    this(engine, "");
  }

  Database(Engine engine, String urlSettings) {
    this.engine = engine;
    url = engine.url(name) + urlSettings;
    connection = connect();
    engine.setUp(name).forEach(this::execute);
  }

  /** Makes a further schema with just this name, which goes when this database does. */
  public void createSchema(String schema) {
    execute("CREATE SCHEMA \"" + schema + '"');
    otherSchemas.add(schema);
  }

  /**
   * Makes a user with rights to just these tables, and returns the unit properties to connect so.
   */
  public Map<String, Object> createUser(String... tables) {
    String user = "u" + name;
    execute(
        "CREATE USER "
            + user
            + (engine.hasInnoDb() ? " IDENTIFIED BY 'secret'" : " PASSWORD 'secret'"));
    if (engine == Engine.POSTGRES) {
      execute("GRANT USAGE ON SCHEMA " + name + " TO " + user);
    }
    Stream.of(tables)
        .forEach(
            table -> execute("GRANT SELECT, INSERT, UPDATE, DELETE ON " + table + " TO " + user));
    String own =
        url.replaceAll(
            "(user|password|createDatabaseIfNotExist)=[^&]*&?|;(MODE|LOCK_TIMEOUT)=[^;]*", "");
    return Factories.withWeaving(
        Map.of(
            "jakarta.persistence.jdbc.url",
            own,
            "jakarta.persistence.jdbc.user",
            user,
            "jakarta.persistence.jdbc.password",
            "secret"));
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
      statement.execute(engine == Engine.MYSQL ? InlineKeys.spelledOut(sql) : sql);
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
      boolean lockedInInnoDb = engine.hasInnoDb() && e.getErrorCode() == 1205;
      if (!lockedInInnoDb && !e.getSQLState().matches("23.*|40XL.|55P03|HYT00")) {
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
    execute(engine.giveUpOnLocks());
  }

  public String url() {
    return url;
  }

  public String schema() {
    return switch (engine) {
      case DERBY -> "APP";
      case H2 -> "PUBLIC";
      default -> name;
    };
  }

  /**
   * The committed rows of a query, each as its values joined by spaces. In it, {@code $version} is
   * a version column as if the provider counted from 1.
   */
  public List<String> rows(String sql) {
    try (Statement statement = connection.createStatement();
        ResultSet result =
            statement.executeQuery(
                sql.replaceAll(
                    "((\\w+\\.)?)\\$version",
                    "($1version + " + (1 - Provider.current().firstVersion()) + ")"))) {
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

    List<String> tables = new ArrayList<>(tablesIn(schema()));
    tables.removeIf(
        table -> table.matches("(?i)\"(SEQUENCE|hibernate_sequences|houses|\\w+_SEQ)\""));
    for (String schema : otherSchemas) {
      tablesIn(engine.hasInnoDb() ? engine.fold(schema) : schema)
          .forEach(table -> tables.add('"' + schema + "\"." + table));
    }
    return tables;
  }

  private List<String> tablesIn(String schema) {
    return rows(engine.tables(schema)).stream().sorted().map(table -> '"' + table + '"').toList();
  }

  /** Every row of every table. */
  public Map<String, List<String>> dump() {
    Map<String, List<String>> dump = new TreeMap<>();
    tables()
        .forEach(
            table ->
                dump.put(
                    table.replace("\"", ""),
                    rows("SELECT * FROM " + table).stream().sorted().toList()));
    return dump;
  }

  /** Deletes every row, with plain SQL. */
  public void empty() {
    List<String> left = tables();
    if (engine == Engine.POSTGRES) {
      execute("TRUNCATE " + String.join(", ", left));
      return;
    }
    if (engine != Engine.DERBY) {
      String checks =
          engine == Engine.H2 ? "SET REFERENTIAL_INTEGRITY " : "SET foreign_key_checks = ";
      execute(checks + "FALSE");
      left.forEach(table -> execute("DELETE FROM " + table));
      execute(checks + "TRUE");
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
            .getImportedKeys(connection.getCatalog(), connection.getSchema(), engine.fold(table))) {
      while (keys.next()) {
        names.add(keys.getString("FK_NAME"));
      }
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    names.forEach(constraint -> execute("ALTER TABLE " + table + " DROP CONSTRAINT " + constraint));
  }

  private void nullForeignKeys(String table) {
    String[] names = table.replace("\"", "").split("\\.", -1);
    String schema = names.length == 1 ? "APP" : names[0];
    try (ResultSet keys =
        connection.getMetaData().getImportedKeys(null, schema, names[names.length - 1])) {
      List<String> columns = new ArrayList<>();
      while (keys.next()) {
        columns.add('"' + keys.getString("FKCOLUMN_NAME") + '"');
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
      otherSchemas.forEach(schema -> engine.drop('"' + schema + '"').forEach(this::execute));
      engine.drop(name).forEach(this::execute);
      connection.close();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    if (engine == Engine.DERBY
        && getClass().getClassLoader() == ClassLoader.getSystemClassLoader()) {
      // Derby sleeps for half a second in each drop, and no test need wait for that.
      new Thread(this::dropFromMemory).start();
    } else if (engine == Engine.DERBY) {
      dropFromMemory(); // a thread would keep this copy of the class alive, and the next copy takes
      // the same name
    }
  }

  private void dropFromMemory() {
    try {
      DriverManager.getConnection("jdbc:derby:memory:" + name + ";drop=true").close();
    } catch (SQLException e) {
      if (!"08006".equals(e.getSQLState())) { // how Derby reports a successful drop
        throw new IllegalStateException(e);
      }
    }
  }
}
