package org.testgraph.benchmark;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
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

  final Database database;
  final Jdbc jdbc;
  final EntityManagerFactory factory;
  private final boolean postgres;

  Bench(String kind) {
    postgres = kind.equals("postgres");
    database = new Database(Engine.of(kind));
    jdbc = new Jdbc(database);
    factory = Factories.open(Entities.class, jdbc.dataSource(), Map.of());
    factory.createEntityManager().close();
    if (postgres) { // Derby indexes its foreign keys itself
      Stream.of("Child (parent_id)", "Branch (trunk_id)", "Leaf (branch_id)")
          .forEach(key -> database.execute("CREATE INDEX ON " + key));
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

  /** Runs {@code change}, in batches, for each id that {@code query} finds. */
  static void byId(Connection connection, String query, String change) throws SQLException {
    List<Long> ids = new ArrayList<>();
    try (PreparedStatement select = connection.prepareStatement(query);
        ResultSet rows = select.executeQuery()) {
      while (rows.next()) {
        ids.add(rows.getLong(1));
      }
    }
    batches(connection, change, ids.size(), (statement, row) -> statement.setLong(1, ids.get(row)));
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
    if (postgres) {
      database.empty();
    } else {
      Stream.of("Child", "Part", "Leaf")
          .forEach(table -> database.execute("TRUNCATE TABLE " + table));
      Stream.of("Parent", "Branch", "Trunk")
          .forEach(table -> database.execute("DELETE FROM " + table));
    }
  }

  /** Gives PostgreSQL the statistics that a table in use would have. */
  void analyze() {
    if (postgres) {
      database.execute("VACUUM ANALYZE Parent, Child, Trunk, Branch, Leaf");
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
