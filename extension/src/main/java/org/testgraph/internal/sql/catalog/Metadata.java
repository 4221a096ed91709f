package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;

/** Asks one connection about tables, which are taken and given by their stored names. */
record Metadata(Connection connection, Naming naming) {
  /** PostgreSQL keeps DEFAULT NULL with a cast to the column's type. */
  private static final Pattern NO_DEFAULT = Pattern.compile("(?i)NULL(::[\\w .\"]+)?");

  DatabaseMetaData metaData() throws SQLException {
    return connection.getMetaData();
  }

  SystemTables system() {
    return new SystemTables(connection, naming);
  }

  Triggers triggers() {
    return new Triggers(system());
  }

  ValueRules valueRules() {
    return new ValueRules(system());
  }

  List<String> schemas() throws SQLException {

    List<String> names = new ArrayList<>();
    try (ResultSet rows =
        naming.schema() == null ? metaData().getCatalogs() : metaData().getSchemas()) {
      while (rows.next()) {
        names.add(rows.getString(1));
      }
    }
    return names;
  }

  /** JDBC's type for each of a schema's tables and views, by name. */
  Map<String, String> tables(String schema) throws SQLException {
    Map<String, String> types = new HashMap<>();
    try (ResultSet rows =
        metaData().getTables(naming.catalogOf(schema), naming.schemaOf(schema), "%", null)) {
      while (rows.next()) {
        Table table = naming.table(rows, "");
        String type = Objects.toString(rows.getString("TABLE_TYPE"), "");
        if (table.schema().equals(schema) && type.matches(".*(TABLE|VIEW|VERSIONED)")) {
          types.put(table.name(), type);
        }
      }
    }
    return types;
  }

  Map<String, StoredColumn> columns(Table table) throws SQLException {
    Map<String, StoredColumn> columns = new LinkedHashMap<>();
    try (ResultSet rows = metaData().getColumns(catalog(table), schema(table), table.name(), "%")) {
      while (rows.next()) {
        // The names are taken as patterns, so p_a also finds pxa.
        if (naming.table(rows, "").equals(table)) {
          StoredColumn column = column(table, rows);
          columns.put(column.column().name(), column);
        }
      }
    }
    return columns;
  }

  private StoredColumn column(Table table, ResultSet row) throws SQLException {
    Column column = naming.column(table, row.getString("COLUMN_NAME"));
    int type = row.getInt("DATA_TYPE");
    String typeName = row.getString("TYPE_NAME");
    boolean ownType =
        naming.dialect() == Dialect.POSTGRESQL
            && (type == Types.VARCHAR || type == Types.OTHER)
            && !typeName.matches("varchar|text");
    int size = row.getInt("COLUMN_SIZE");
    int scale = row.getInt("DECIMAL_DIGITS");
    int nulls = row.getInt("NULLABLE");
    String initial = row.getString("COLUMN_DEF");
    Boolean nullable =
        nulls == DatabaseMetaData.columnNullableUnknown
            ? null
            : nulls == DatabaseMetaData.columnNullable;
    return new StoredColumn(
        column,
        type == Types.DISTINCT && naming.dialect() == Dialect.POSTGRESQL
            ? row.getInt("SOURCE_DATA_TYPE")
            : type,
        !ownType ? "" : typeName.contains("\"") ? typeName : naming.quoted(typeName),
        size,
        scale,
        nullable,
        typeName,
        initial == null || NO_DEFAULT.matcher(initial).matches() ? null : initial);
  }

  List<UniqueIndex> uniqueIndexes(Table table) throws SQLException {
    Map<String, List<String>> parts = new LinkedHashMap<>();
    Set<String> partial = new HashSet<>();
    try (ResultSet rows =
        metaData().getIndexInfo(catalog(table), schema(table), table.name(), true, true)) {
      while (rows.next()) {
        String name = rows.getString("INDEX_NAME");
        String part = rows.getString("COLUMN_NAME");
        // SQL Server also lists the columns that an index merely includes.
        if (name != null && part != null && !rows.getBoolean("NON_UNIQUE")) {
          Groups.add(parts, name, part);
          if (rows.getString("FILTER_CONDITION") != null) {
            partial.add(name);
          }
        }
      }
    }
    List<UniqueIndex> indexes = new ArrayList<>();
    parts.forEach((name, own) -> indexes.add(new UniqueIndex(name, own, partial.contains(name))));
    return List.copyOf(indexes);
  }

  Set<String> firstIndexParts(Table table) throws SQLException {
    Set<String> parts = new HashSet<>();
    try (ResultSet rows =
        metaData().getIndexInfo(catalog(table), schema(table), table.name(), false, true)) {
      while (rows.next()) {
        if (rows.getInt("ORDINAL_POSITION") == 1) {
          parts.add(String.valueOf(rows.getString("COLUMN_NAME")).replace("\"", ""));
        }
      }
    }
    return Set.copyOf(parts);
  }

  List<Column> primaryKey(Table table) throws SQLException {
    List<Column> columns = new ArrayList<>();
    try (ResultSet rows = metaData().getPrimaryKeys(catalog(table), schema(table), table.name())) {
      while (rows.next()) {
        columns.add(naming.column(table, rows.getString("COLUMN_NAME")));
      }
    }
    return List.copyOf(columns);
  }

  List<KeyConstraint> keysFrom(Table table) throws SQLException {
    ResultSet rows = metaData().getImportedKeys(catalog(table), schema(table), table.name());
    return new ForeignKeyRows(naming).constraints(rows);
  }

  List<KeyConstraint> keysTo(Table table) throws SQLException {
    ResultSet rows = metaData().getExportedKeys(catalog(table), schema(table), table.name());
    return new ForeignKeyRows(naming).constraints(rows);
  }

  private @Nullable String catalog(Table table) {
    return naming.catalogOf(table.schema());
  }

  private @Nullable String schema(Table table) {
    return naming.schemaOf(table.schema());
  }
}
