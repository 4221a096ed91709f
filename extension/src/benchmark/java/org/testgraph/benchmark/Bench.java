package org.testgraph.benchmark;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.IntToLongFunction;
import java.util.stream.Stream;
import org.testgraph.testing.Database;
import org.testgraph.testing.Engine;
import org.testgraph.testing.Factories;
import org.testgraph.testing.Jdbc;

/** A database and a unit on it, with the plain SQL that sets work up and checks it. */
final class Bench implements AutoCloseable {
  private static final int BATCH = 500;

  final Engine engine;
  final Database database;
  final Jdbc jdbc;
  final Class<?> model;
  private final Map<String, String> settings;
  private EntityManagerFactory factory;

  /** How many have committed through the unit. */
  int transactions;

  private Bench(Platform platform, Class<?> model) {
    this.model = model;
    engine = platform.engine;
    database = new Database(platform.engine);
    jdbc = new Jdbc(database);
    settings = new HashMap<>(platform.settings());
  }

  static Bench ofEntities(Platform platform) {
    Bench bench = new Bench(platform, Entities.class);
    bench.factory();
    if (bench.engine == Engine.POSTGRES) { // the others index their foreign keys themselves
      Stream.of("Child (parent_id)", "Branch (trunk_id)", "Leaf (branch_id)", "Note (folder_id)")
          .forEach(key -> bench.database.execute("CREATE INDEX ON " + key));
    }
    return bench;
  }

  /** Its factory has not started yet. */
  static Bench onSchema(Platform platform, Class<?> model, List<String> ddl) {
    Bench bench = new Bench(platform, model);
    bench.settings.put("jakarta.persistence.schema-generation.database.action", "none");
    ddl.forEach(bench.database::execute);
    return bench;
  }

  Bench with(String property, String value) {
    settings.put(property, value);
    return this;
  }

  EntityManagerFactory factory() {
    if (factory == null) {
      factory = Factories.open(model, jdbc.dataSource(), settings);
      factory.createEntityManager().close();
    }
    return factory;
  }

  void emptyCache() {
    if (factory != null) {
      factory.getCache().evictAll();
    }
  }

  interface Script {
    void run(Connection connection) throws SQLException;
  }

  interface Binder {
    void bind(PreparedStatement statement, int row) throws SQLException;
  }

  void inTransaction(Consumer<EntityManager> work) {
    try (EntityManager em = factory.createEntityManager()) {
      em.getTransaction().begin();
      work.accept(em);
      em.getTransaction().commit();
      transactions++;
    }
  }

  void inJdbcTransaction(Script script) {
    try (Connection connection = jdbc.dataSource().getConnection()) {
      connection.setAutoCommit(false);
      script.run(connection);
      connection.commit();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }

  static void batches(Connection connection, String sql, int rows, Binder binder)
      throws SQLException {
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int row = 0; row < rows; row++) {
        binder.bind(statement, row);
        statement.addBatch();
        if (row % BATCH == BATCH - 1 || row == rows - 1) {
          statement.executeBatch();
        }
      }
    }
  }

  /** Runs the statements in one transaction. */
  void execute(String... statements) {
    inJdbcTransaction(
        connection -> {
          for (String sql : statements) {
            try (PreparedStatement statement = connection.prepareStatement(sql)) {
              statement.executeUpdate();
            }
          }
        });
  }

  /** Inserts rows with ids from 1; a table with a foreign key gets it from {@code reference}. */
  static void insert(
      Connection connection, String table, String foreignKey, int rows, IntToLongFunction reference)
      throws SQLException {
    String sql =
        foreignKey == null
            ? "INSERT INTO %s (id, name) VALUES (?, ?)".formatted(table)
            : "INSERT INTO %s (id, name, %s) VALUES (?, ?, ?)".formatted(table, foreignKey);
    batches(
        connection,
        sql,
        rows,
        (statement, row) -> {
          statement.setLong(1, 1L + row);
          statement.setString(2, "name");
          if (foreignKey != null) {
            statement.setLong(3, reference.applyAsLong(row));
          }
        });
  }

  void empty() {
    if (engine == Engine.POSTGRES) {
      database.empty();
    } else {
      Stream.of("Child", "Part", "Leaf", "Note", "Page", "Plate", "Label")
          .forEach(table -> database.execute("TRUNCATE TABLE " + table));
      Stream.of("Parent", "Branch", "Trunk", "Folder", "Book")
          .forEach(table -> database.execute("DELETE FROM " + table));
    }
  }

  /** Gives PostgreSQL the statistics that a table in use would have. */
  void analyze() {
    if (engine == Engine.POSTGRES) {
      database.execute("VACUUM ANALYZE Parent, Child, Trunk, Branch, Leaf, Folder, Note");
    }
  }

  void expect(int rows, String where) {
    List<String> found = database.rows("SELECT COUNT(*) FROM " + where);
    if (!found.equals(List.of(Integer.toString(rows)))) {
      throw new IllegalStateException(
          "Expected " + rows + " rows in " + where + ", and found " + found);
    }
  }

  @Override
  public void close() {
    factory.close();
    jdbc.close();
    database.close();
  }
}
