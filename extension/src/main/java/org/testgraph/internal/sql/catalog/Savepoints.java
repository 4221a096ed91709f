package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import java.util.Objects;

/** Keeps a read that fails from harming the caller's transaction. */
final class Savepoints {
  private Savepoints() {}

  /** PostgreSQL takes no further statement in a transaction once one has failed. */
  static <T> T around(Connection connection, Connections.Work<T> read) throws SQLException {
    if (connection.getAutoCommit() || Dialect.of(connection.getMetaData()) != Dialect.POSTGRESQL) {
      return read.run(connection);
    }
    // As statements, because a connection in a JTA transaction may refuse setSavepoint.
    run(connection, "SAVEPOINT testgraph");
    try {
      T result = read.run(connection);
      run(connection, "RELEASE SAVEPOINT testgraph");
      return result;
    } catch (SQLException | RuntimeException failure) {
      run(connection, "ROLLBACK TO SAVEPOINT testgraph");
      throw failure;
    }
  }

  /**
   * Whether the error must end the call: it has cost the transaction or the connection, or it is a
   * time-out or a lack of resources, which says nothing of the schema.
   */
  static boolean isFatal(SQLException error) {
    return error instanceof SQLTransientException
        || error instanceof SQLRecoverableException
        || Objects.toString(error.getSQLState(), "")
            .matches("(08|25|40|53|57|58|HYT).*|55P03|70100");
  }

  private static void run(Connection connection, String sql) throws SQLException {
    try (java.sql.Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException failure) {
      // PostgreSQL has aborted the transaction, and would answer its commit with a silent rollback.
      throw new SQLException(failure.getMessage(), "25P02", failure);
    }
  }
}
