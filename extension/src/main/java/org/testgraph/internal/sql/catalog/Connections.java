package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.SQLException;

/** Lends the connection that the caller's next query would run on. */
public interface Connections {

  <T> T withConnection(Work<T> work) throws SQLException;

  /** What is done with the connection. It must leave that open, and its transaction too. */
  @FunctionalInterface
  interface Work<T> {
    T run(Connection connection) throws SQLException;
  }
}
