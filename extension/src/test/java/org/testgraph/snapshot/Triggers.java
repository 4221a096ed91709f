package org.testgraph.snapshot;

import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import org.testgraph.testing.Engine;

/** Triggers in each database's words. */
public final class Triggers {
  private Triggers() {}

  /** The statements for a trigger that runs one statement after each such write of a row. */
  static List<String> after(String event, String table, String sql) {
    String name = "after_" + event + "_" + table.replaceAll("\\W", "");
    String trigger = "CREATE TRIGGER %s AFTER %s ON %s FOR EACH ROW ".formatted(name, event, table);
    return switch (Engine.current()) {
      case DERBY, MARIADB, MYSQL -> List.of(trigger + sql);
      case POSTGRES ->
          List.of(
              "CREATE FUNCTION %s() RETURNS trigger LANGUAGE plpgsql AS $$BEGIN %s; RETURN NULL; END$$"
                  .formatted(name, sql),
              trigger + "EXECUTE FUNCTION " + name + "()");
      case H2 ->
          List.of(
              trigger.replace(name, '"' + sql.replace("\"", "\"\"") + '"')
                  + "CALL '"
                  + RunsItsName.class.getName()
                  + "'");
    };
  }

  /** H2's triggers are Java classes. */
  public static class RunsItsName implements org.h2.api.Trigger {
    private String sql;

    @Override
    public void init(
        Connection connection, String schema, String name, String table, boolean before, int type) {
      sql = name;
    }

    @Override
    public void fire(Connection connection, Object[] old, Object[] now) throws SQLException {
      try (java.sql.Statement statement = connection.createStatement()) {
        statement.execute(sql);
      }
    }
  }
}
