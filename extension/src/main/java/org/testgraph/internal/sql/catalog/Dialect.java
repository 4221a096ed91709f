package org.testgraph.internal.sql.catalog;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Locale;
import java.util.stream.Stream;

/** The databases that get their own SQL for the few things that JDBC has no call for. */
public enum Dialect {
  DERBY,
  H2,
  MARIADB,
  MYSQL,
  ORACLE,
  POSTGRESQL,
  SQL_SERVER,
  SQLITE,
  OTHER;

  static Dialect of(DatabaseMetaData metaData) throws SQLException {
    String product = metaData.getDatabaseProductName().toUpperCase(Locale.ROOT).replace(' ', '_');
    return Stream.of(values())
        .filter(each -> product.contains(each.name()))
        .findFirst()
        .orElse(OTHER);
  }

  public boolean isMySqlFamily() {
    return this == MYSQL || this == MARIADB;
  }
}
