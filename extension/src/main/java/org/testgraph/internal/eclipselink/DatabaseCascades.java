package org.testgraph.internal.eclipselink;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Locale;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;

/** Asks the database whether it deletes rows by itself. */
final class DatabaseCascades {
  private DatabaseCascades() {}

  /** Whether the table has a foreign key with ON DELETE CASCADE; false if that cannot be told. */
  static boolean reach(UnitOfWorkImpl uow, DatabaseTable table) {
    try {
      Connection connection = uow.getAccessor().getConnection();
      DatabaseMetaData metaData = connection.getMetaData();
      String schema =
          table.getTableQualifier().isEmpty()
              ? connection.getSchema()
              : stored(table.getTableQualifier(), table, metaData);
      try (ResultSet keys =
          metaData.getImportedKeys(
              connection.getCatalog(), schema, stored(table.getName(), table, metaData))) {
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

  private static String stored(String name, DatabaseTable table, DatabaseMetaData metaData)
      throws SQLException {
    if (table.shouldUseDelimiters()) {
      return name;
    }
    if (metaData.storesUpperCaseIdentifiers()) {
      return name.toUpperCase(Locale.ROOT);
    }
    return metaData.storesLowerCaseIdentifiers() ? name.toLowerCase(Locale.ROOT) : name;
  }
}
