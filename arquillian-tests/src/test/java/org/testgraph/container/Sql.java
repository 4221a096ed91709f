package org.testgraph.container;

import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import javax.naming.InitialContext;
import javax.naming.NamingException;
import javax.sql.DataSource;

/** Reads committed rows past JPA, from inside the server. */
public final class Sql {
  private Sql() {}

  /** Each row as its values joined by spaces. */
  public static List<String> rows(String unit, String query) {
    return rowsOf("java:app/jdbc/" + unit, query);
  }

  @SuppressWarnings("BanJNDI") // a data source of the test's own server
  public static List<String> rowsOf(String dataSource, String query) {
    try (Connection connection = InitialContext.<DataSource>doLookup(dataSource).getConnection();
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      List<String> rows = new ArrayList<>();
      while (result.next()) {
        List<String> values = new ArrayList<>();
        while (values.size() < result.getMetaData().getColumnCount()) {
          values.add(result.getString(values.size() + 1));
        }
        rows.add(String.join(" ", values));
      }
      return rows;
    } catch (NamingException | SQLException e) {
      throw new IllegalStateException(query, e);
    }
  }
}
