package org.testgraph.schema;

import java.sql.Connection;
import java.sql.SQLException;

/** A trigger for the databases whose triggers are Java. */
public final class Guard implements org.h2.api.Trigger {

  @SuppressWarnings("DoNotCallSuggester") // Derby calls it
  public static void refuse() throws SQLException {
    throw new SQLException("relics stay", "38001");
  }

  @Override
  public void fire(Connection connection, Object[] before, Object[] after) throws SQLException {
    refuse();
  }
}
