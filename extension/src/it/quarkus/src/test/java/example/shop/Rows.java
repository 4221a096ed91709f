package example.shop;

import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;

/** Counts committed rows, on a connection of its own. */
final class Rows {
  private Rows() {}

  static int in(String database, String from) {
    try (Connection connection = DriverManager.getConnection("jdbc:h2:mem:" + database);
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery("SELECT COUNT(*) FROM " + from)) {
      result.next();
      return result.getInt(1);
    } catch (SQLException e) {
      throw new AssertionError(e);
    }
  }

  static int of(String from) {
    return in("shop", from);
  }

  static int all(String database) {
    return in(database, "Invoice") + in(database, "Customer") + in(database, "Agent");
  }
}
