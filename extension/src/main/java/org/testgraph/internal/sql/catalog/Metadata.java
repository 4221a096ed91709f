package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Types;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Column;
import org.testgraph.internal.model.Constraint;
import org.testgraph.internal.model.Constraint.OnDelete;
import org.testgraph.internal.model.Groups;
import org.testgraph.internal.model.Key;
import org.testgraph.internal.model.Table;

/** Asks one connection about tables, which it takes and gives by their stored names. */
record Metadata(Connection connection, Naming naming) {

  SystemTables system() {
    return new SystemTables(connection, naming);
  }

  List<String> schemas() throws SQLException {
    DatabaseMetaData metaData = connection.getMetaData();
    List<String> names = new ArrayList<>();
    try (ResultSet rows =
        naming.schema() == null ? metaData.getCatalogs() : metaData.getSchemas()) {
      while (rows.next()) {
        names.add(rows.getString(1));
      }
    }
    return names;
  }

  /** The names in a schema, each with whether it is that of a view. */
  Map<String, Boolean> tables(String schema) throws SQLException {
    Map<String, Boolean> views = new HashMap<>();
    try (ResultSet rows =
        connection
            .getMetaData()
            .getTables(naming.catalogOf(schema), naming.schemaOf(schema), "%", null)) {
      while (rows.next()) {
        Table table = naming.table(rows, "");
        String type = Objects.toString(rows.getString("TABLE_TYPE"), "");
        if (table.schema().equals(schema) && type.matches(".*(TABLE|VIEW|VERSIONED)")) {
          views.put(table.name(), type.contains("VIEW"));
        }
      }
    }
    return views;
  }

  Map<String, StoredColumn> columns(Table table) throws SQLException {
    Map<String, StoredColumn> columns = new LinkedHashMap<>();
    try (ResultSet rows =
        connection.getMetaData().getColumns(catalog(table), schema(table), table.name(), "%")) {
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
        type,
        !ownType ? "" : typeName.contains("\"") ? typeName : naming.quoted(typeName),
        size,
        scale,
        nullable,
        initial != null && !initial.equalsIgnoreCase("NULL"));
  }

  List<UniqueIndex> uniqueIndexes(Table table) throws SQLException {
    Map<String, List<String>> parts = new LinkedHashMap<>();
    Set<String> partial = new HashSet<>();
    try (ResultSet rows =
        connection
            .getMetaData()
            .getIndexInfo(catalog(table), schema(table), table.name(), true, true)) {
      while (rows.next()) {
        String name = rows.getString("INDEX_NAME");
        String part = rows.getString("COLUMN_NAME");
        if (name != null && part != null) {
          Groups.add(parts, name, part);
          if (rows.getString("FILTER_CONDITION") != null) {
            partial.add(name);
          }
        }
      }
    }
    return parts.entrySet().stream()
        .map(
            index ->
                new UniqueIndex(index.getKey(), index.getValue(), partial.contains(index.getKey())))
        .toList();
  }

  Set<String> primaryKey(Table table) throws SQLException {
    Set<String> columns = new HashSet<>();
    try (ResultSet rows =
        connection.getMetaData().getPrimaryKeys(catalog(table), schema(table), table.name())) {
      while (rows.next()) {
        columns.add(rows.getString("COLUMN_NAME"));
      }
    }
    return columns;
  }

  List<Constraint> keysFrom(Table table) throws SQLException {
    return constraints(
        connection.getMetaData().getImportedKeys(catalog(table), schema(table), table.name()));
  }

  List<Constraint> keysTo(Table table) throws SQLException {
    return constraints(
        connection.getMetaData().getExportedKeys(catalog(table), schema(table), table.name()));
  }

  /** One column of a foreign key. */
  private record Pair(
      String name,
      int position,
      Column column,
      Column referenced,
      OnDelete onDelete,
      boolean deferrable) {}

  private List<Constraint> constraints(ResultSet result) throws SQLException {
    List<Pair> pairs = new ArrayList<>();
    try (ResultSet rows = result) {
      while (rows.next()) {
        Column referenced =
            naming.column(naming.table(rows, "PK"), rows.getString("PKCOLUMN_NAME"));
        Column column = naming.column(naming.table(rows, "FK"), rows.getString("FKCOLUMN_NAME"));
        int position = rows.getInt("KEY_SEQ");
        OnDelete onDelete = onDelete(rows.getInt("DELETE_RULE"));
        String name = Objects.toString(rows.getString("FK_NAME"), "");
        int timing = rows.getInt("DEFERRABILITY");
        // Other drivers say "initially immediate" of keys that cannot be deferrable at all.
        boolean deferrable =
            timing == DatabaseMetaData.importedKeyInitiallyDeferred
                || (timing == DatabaseMetaData.importedKeyInitiallyImmediate
                    && (naming.dialect() == Dialect.POSTGRESQL
                        || naming.dialect() == Dialect.DERBY));
        // Keys with no name cannot be told apart, so neither can their columns be put together.
        if (!name.isEmpty()) {
          pairs.add(new Pair(name, position, column, referenced, onDelete, deferrable));
        }
      }
    }
    pairs.sort(Comparator.comparing(Pair::name).thenComparing(Pair::position));
    return Groups.by(
            pairs, pair -> List.of(pair.name, pair.column.table(), pair.referenced.table()))
        .values()
        .stream()
        .map(Metadata::constraint)
        .toList();
  }

  private static Constraint constraint(List<Pair> pairs) {
    Pair first = pairs.get(0);
    return new Constraint(
        first.name,
        new Key(first.column.table(), pairs.stream().map(Pair::column).toList()),
        new Key(first.referenced.table(), pairs.stream().map(Pair::referenced).toList()),
        first.onDelete,
        first.deferrable);
  }

  private static OnDelete onDelete(int rule) {
    return switch (rule) {
      case DatabaseMetaData.importedKeyCascade -> OnDelete.CASCADE;
      case DatabaseMetaData.importedKeySetNull -> OnDelete.SET_NULL;
      case DatabaseMetaData.importedKeySetDefault -> OnDelete.SET_DEFAULT;
      default -> OnDelete.RESTRICT;
    };
  }

  private @Nullable String catalog(Table table) {
    return naming.catalogOf(table.schema());
  }

  private @Nullable String schema(Table table) {
    return naming.schemaOf(table.schema());
  }
}
