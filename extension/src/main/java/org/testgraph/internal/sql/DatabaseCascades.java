package org.testgraph.internal.sql;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Locale;
import org.testgraph.internal.model.Table;

/** Asks the database whether it deletes rows by itself. */
final class DatabaseCascades {
  private DatabaseCascades() {}

  /** Whether the table has a foreign key with ON DELETE CASCADE; false if that cannot be told. */
  static boolean reach(Connection connection, Table table) {
    try {
      DatabaseMetaData metaData = connection.getMetaData();
      String schema =
          table.schema().isEmpty()
              ? connection.getSchema()
              : stored(table.schema(), table, metaData);
      try (ResultSet keys =
          metaData.getImportedKeys(
              connection.getCatalog(), schema, stored(table.name(), table, metaData))) {
        while (keys.next()) {
          if (keys.getInt("DELETE_RULE") == DatabaseMetaData.importedKeyCascade) {
            return true;
          }
        }
      }
      return false;
    } catch (SQLException unreadable) {
      return false;
    }
  }

  private static String stored(String name, Table table, DatabaseMetaData metaData)
      throws SQLException {
    if (table.quoted()) {
      return name;
    }
    if (metaData.storesUpperCaseIdentifiers()) {
      return name.toUpperCase(Locale.ROOT);
    }
    return metaData.storesLowerCaseIdentifiers() ? name.toLowerCase(Locale.ROOT) : name;
  }
}
