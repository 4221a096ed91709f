package org.testgraph.internal.sql.catalog;

import java.sql.DatabaseMetaData;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.TableLayout.Filled;

/** Asks one connection for all tables of a schema and their columns, in one or two queries. */
record Layouts(SystemTables system) {
  private static final String POSTGRESQL =
      """
      SELECT t.relname, t.relkind, a.attname, CASE WHEN y.typtype = 'e' THEN 'enum' ELSE coalesce(b.typname, y.typname) END,
      CASE WHEN a.attnotnull OR y.typnotnull THEN 'NO' ELSE 'YES' END,
      CASE WHEN a.attgenerated <> '' THEN 'BY_FORMULA' WHEN a.attidentity = 'a' THEN 'BY_IDENTITY' END
      FROM pg_class t JOIN pg_namespace s ON s.oid = t.relnamespace
      JOIN pg_attribute a ON a.attrelid = t.oid AND a.attnum > 0 AND NOT a.attisdropped
      JOIN pg_type y ON y.oid = a.atttypid LEFT JOIN pg_type b ON b.oid = y.typbasetype
      WHERE s.nspname = ? AND t.relkind IN ('r', 'p') AND NOT t.relispartition ORDER BY t.relname, a.attnum\
      """;

  private static final String INFORMATION_SCHEMA =
      """
      SELECT c.table_name, 'r', c.column_name, c.data_type, c.is_nullable,
      CASE WHEN c.generation_expression <> '' THEN 'BY_FORMULA' %s END
      FROM information_schema.columns c WHERE c.table_schema = ? ORDER BY c.table_name, c.ordinal_position\
      """;

  List<TableLayout> in(String schema) throws SQLException {
    Naming naming = system.naming();
    String whole = naming.whole(schema);
    String identity = "WHEN c.identity_generation = 'ALWAYS' THEN 'BY_IDENTITY'";
    List<List<String>> rows =
        switch (naming.dialect()) {
          case POSTGRESQL -> system.query(POSTGRESQL, whole);
          case H2 -> ofTables(schema, system.query(INFORMATION_SCHEMA.formatted(identity), whole));
          // MySQL's driver calls a column generated if its default is an expression.
          case MARIADB, MYSQL ->
              ofTables(schema, system.query(INFORMATION_SCHEMA.formatted(""), whole));
          default -> ofTables(schema, fromMetadata(schema));
        };
    return Groups.by(rows, row -> row.get(0)).values().stream()
        .map(columns -> layout(schema, columns))
        .toList();
  }

  private TableLayout layout(String schema, List<List<String>> columns) {
    Table table = system.naming().table(schema, columns.get(0).get(0));
    List<TableLayout.Field> fields = new ArrayList<>();
    for (List<String> row : columns) {
      Column column = system.naming().column(table, row.get(2));
      String type = row.get(3).toLowerCase(Locale.ROOT).replaceAll("\\s*\\(.*?\\)", "");
      Filled filled =
          row.get(5).isBlank() ? Filled.BY_STATEMENT : Filled.valueOf(row.get(5).strip());
      fields.add(new TableLayout.Field(column, type, !row.get(4).equals("NO"), filled));
    }
    return new TableLayout(table, columns.get(0).get(1).equals("p"), List.copyOf(fields));
  }

  /** Leaves out the columns of views and of temporary tables. */
  private List<List<String>> ofTables(String schema, List<List<String>> columns)
      throws SQLException {
    Map<String, String> tables = new Metadata(system.connection(), system.naming()).tables(schema);
    tables.values().removeIf(type -> !type.matches("(BASE )?TABLE|SYSTEM VERSIONED"));
    return columns.stream().filter(row -> tables.containsKey(row.get(0))).toList();
  }

  private List<List<String>> fromMetadata(String schema) throws SQLException {
    Naming naming = system.naming();
    List<List<String>> columns = new ArrayList<>();
    DatabaseMetaData metaData = system.connection().getMetaData();
    try (ResultSet rows =
        metaData.getColumns(naming.catalogOf(schema), naming.schemaOf(schema), "%", "%")) {
      while (rows.next()) {
        Table table = naming.table(rows, "");
        if (table.schema().equals(schema)) {
          columns.add(
              List.of(
                  table.name(),
                  "r",
                  rows.getString("COLUMN_NAME"),
                  rows.getString("TYPE_NAME"),
                  rows.getString("IS_NULLABLE"),
                  filled(rows).name()));
        }
      }
    }
    return columns;
  }

  private Filled filled(ResultSet column) throws SQLException {
    String initial = Objects.toString(column.getString("COLUMN_DEF"), "");
    if (!"YES".equals(column.getString("IS_AUTOINCREMENT"))) {
      return "YES".equals(column.getString("IS_GENERATEDCOLUMN"))
          ? Filled.BY_FORMULA
          : Filled.BY_STATEMENT;
    }
    return system.naming().dialect() == Dialect.DERBY && !initial.equals("GENERATED_BY_DEFAULT")
        ? Filled.BY_IDENTITY
        : Filled.BY_STATEMENT;
  }
}
