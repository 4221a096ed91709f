package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Table;

/**
 * How a database names things, and which schema is the connection's own.
 *
 * @param schema null where the catalogs take the place of schemas, as in MariaDB
 * @param storesLowerCase what becomes of a name that is not quoted
 */
record Naming(
    Dialect dialect,
    @Nullable String catalog,
    @Nullable String schema,
    String quote,
    boolean storesUpperCase,
    boolean storesLowerCase) {

  static Naming of(Connection connection) throws SQLException {
    DatabaseMetaData metaData = connection.getMetaData();
    return new Naming(
        Dialect.of(metaData),
        currentCatalog(connection),
        currentSchema(connection),
        metaData.getIdentifierQuoteString().strip(),
        metaData.storesUpperCaseIdentifiers(),
        metaData.storesLowerCaseIdentifiers());
  }

  /** MySQL's drivers still name the first database after a USE, so the server is asked. */
  static @Nullable String currentCatalog(Connection connection) throws SQLException {
    String catalog = connection.getCatalog();
    return catalog != null && isMySql(connection) ? currentDatabase(connection) : catalog;
  }

  /** A MySQL driver can be set to call its databases schemas. */
  static @Nullable String currentSchema(Connection connection) throws SQLException {
    try {
      String schema = connection.getSchema();
      return schema != null && isMySql(connection) ? currentDatabase(connection) : schema;
    } catch (SQLFeatureNotSupportedException hasNone) {
      return null;
    }
  }

  private static boolean isMySql(Connection connection) throws SQLException {
    return Dialect.of(connection.getMetaData()).isMySqlFamily();
  }

  private static @Nullable String currentDatabase(Connection connection) throws SQLException {
    try (java.sql.Statement statement = connection.createStatement();
        ResultSet row = statement.executeQuery("SELECT DATABASE()")) {
      return row.next() ? row.getString(1) : null;
    }
  }

  /** The stored name among {@code names} that a mapping means. */
  Optional<String> find(String name, boolean quoted, Collection<String> names) {
    String stored = quoted ? name : fold(name);
    if (names.contains(stored)) {
      return Optional.of(stored);
    }
    List<String> alike = names.stream().filter(name::equalsIgnoreCase).toList();
    return alike.size() == 1 ? Optional.of(alike.get(0)) : Optional.empty();
  }

  private String fold(String name) {
    if (storesUpperCase) {
      return name.toUpperCase(Locale.ROOT);
    }
    return storesLowerCase ? name.toLowerCase(Locale.ROOT) : name;
  }

  /** The whole name of a table's schema, where an empty one is the connection's own. */
  String whole(String inTable) {
    return inTable.isEmpty() ? Objects.toString(schema == null ? catalog : schema, "") : inTable;
  }

  /**
   * A PostgreSQL connection sees one catalog only. If that catalog is named, some releases of the
   * driver send a query for foreign keys that takes ten times as long.
   */
  @Nullable String catalogOf(String inTable) {
    if (dialect == Dialect.POSTGRESQL && schema != null) {
      return null;
    }

    return schema == null && !inTable.isEmpty() ? inTable : catalog;
  }

  @Nullable String schemaOf(String inTable) {
    return schema == null ? null : whole(inTable);
  }

  /** The table in a row of metadata, whose columns begin with {@code prefix}. */
  Table table(ResultSet row, String prefix) throws SQLException {
    String in = row.getString(prefix + (schema == null ? "TABLE_CAT" : "TABLE_SCHEM"));
    return table(Objects.toString(in, ""), row.getString(prefix + "TABLE_NAME"));
  }

  /** The connection's own schema is left out, because each tenant's connection may have another. */
  Table table(String in, String name) {
    return in.isEmpty() || in.equals(whole(""))
        ? new Table("", name, true, quoted(name))
        : new Table(in, name, true, quoted(in) + "." + quoted(name));
  }

  Column column(Table table, String name) {
    return new Column(table, name, quoted(name));
  }

  String quoted(String name) {
    return quote.isEmpty() ? name : quote + name.replace(quote, quote + quote) + quote;
  }
}
