package org.testgraph.internal.sql.catalog;

import java.sql.SQLException;
import java.sql.Types;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.SqlType;
import org.testgraph.internal.model.table.Table;

/** Reads what limits the values in a table, beside its own CHECK constraints. */
record ValueRules(SystemTables system) {
  private static final Pattern LABEL = Pattern.compile("'((?:[^']|'')*)'");

  /** Follows each column's type through domains and arrays. A row has a type, label or check. */
  private static final String POSTGRES_TYPES =
      """
      WITH RECURSIVE t(name, oid, modifier, depth, element) AS (
        SELECT attname, atttypid, atttypmod, 0, false FROM pg_attribute
        WHERE attrelid = CAST(? AS regclass) AND attnum > 0 AND NOT attisdropped
        UNION ALL
        SELECT t.name, CASE WHEN y.typtype = 'd' THEN y.typbasetype ELSE y.typelem END,
          CASE WHEN y.typtype = 'd' THEN y.typtypmod ELSE t.modifier END, t.depth + 1, t.element OR y.typtype <> 'd'
        FROM t JOIN pg_type y ON y.oid = t.oid WHERE y.typtype = 'd' OR y.typcategory = 'A')
      SELECT t.name, y.typname, CASE WHEN y.typtype <> 'd' THEN format_type(t.oid, t.modifier) END,
        quote_literal(e.enumlabel), pg_get_constraintdef(k.oid)
      FROM t JOIN pg_type y ON y.oid = t.oid LEFT JOIN pg_enum e ON e.enumtypid = t.oid
      LEFT JOIN pg_constraint k ON k.contypid = t.oid AND k.contype = 'c' AND NOT t.element
      ORDER BY t.depth, e.enumsortorder\
      """;

  /** By the stored names of the columns. */
  Map<String, ColumnKind> kinds(Table table, Collection<StoredColumn> columns) throws SQLException {
    Dialect dialect = system.naming().dialect();
    Map<String, ColumnKind> kinds = new HashMap<>();
    if (dialect == Dialect.POSTGRESQL) {
      Groups.by(system.query(POSTGRES_TYPES, table.sql()), row -> row.get(0))
          .forEach((name, rows) -> kinds.put(name, ofPostgres(rows)));
      return kinds;
    }
    Map<String, List<List<String>>> details =
        Groups.by(system.about(table, detailsQuery(columns)), row -> row.get(0));
    for (StoredColumn column : columns) {
      List<String> detail = cells(details.getOrDefault(column.column().name(), List.of()), 1);
      String declared =
          dialect.isMySqlFamily() && !detail.isEmpty() ? detail.get(0) : column.typeName();
      String name =
          dialect.isMySqlFamily() && declared.equalsIgnoreCase("timestamp")
              ? SqlType.SHORT_TIMESTAMP
              : declared.replaceAll("(?s)\\(.*", "").toLowerCase(Locale.ROOT);
      List<String> checks = dialect == Dialect.H2 ? detail : List.of();
      SqlType type = new SqlType(name, labelsIn(declared));
      kinds.put(column.column().name(), new ColumnKind(type, cast(column), checks));
    }
    return kinds;
  }

  /** Asks MySQL for the labels of ENUM and SET columns, and H2 for the checks of domains. */
  private String detailsQuery(Collection<StoredColumn> columns) {
    return switch (system.naming().dialect()) {
      case MARIADB, MYSQL ->
          columns.stream().noneMatch(each -> each.typeName().matches("ENUM|SET"))
              ? ""
              : """
              SELECT column_name, column_type FROM information_schema.columns
              WHERE table_schema = ? AND table_name = ? AND data_type IN ('enum', 'set')\
              """;
      case H2 ->
          """
          SELECT c.column_name, k.check_clause FROM information_schema.domain_constraints d
          JOIN information_schema.columns c ON c.domain_schema = d.domain_schema AND c.domain_name = d.domain_name
          JOIN information_schema.check_constraints k
            ON k.constraint_schema = d.constraint_schema AND k.constraint_name = d.constraint_name
          WHERE c.table_schema = ? AND c.table_name = ?\
          """;
      default -> "";
    };
  }

  private static ColumnKind ofPostgres(List<List<String>> rows) {
    return new ColumnKind(
        new SqlType(rows.get(rows.size() - 1).get(1), labelsIn(String.join(",", cells(rows, 3)))),
        cells(rows, 2).get(0),
        cells(rows, 4));
  }

  private static List<String> cells(List<List<String>> rows, int column) {
    return rows.stream().map(row -> row.get(column)).filter(cell -> !cell.isEmpty()).toList();
  }

  private static List<String> labelsIn(String text) {
    return LABEL.matcher(text).results().map(label -> label.group(1).replace("''", "'")).toList();
  }

  private static String cast(StoredColumn column) {
    if (column.isDecimal()) {
      return "%s(%d, %d)".formatted(column.typeName(), column.size(), column.scale());
    }
    boolean sized =
        (column.type() == Types.CHAR || column.type() == Types.VARCHAR)
            && column.size() > 0
            && !column.typeName().contains("(");
    return sized ? "%s(%d)".formatted(column.typeName(), column.size()) : column.typeName();
  }

  /** The condition on which some partition takes a row; empty if any row finds a place. */
  Optional<String> partitions(Table table) throws SQLException {
    List<String> each =
        switch (system.naming().dialect()) {
          case POSTGRESQL -> postgresPartitions(table);
          case MARIADB, MYSQL ->
              system
                  .about(
                      table,
                      """
                      SELECT CASE WHEN partition_description LIKE '%MAXVALUE%' OR partition_description = 'DEFAULT' THEN ''
                        WHEN partition_method LIKE 'LIST%' THEN CONCAT('(', REPLACE(partition_expression, '"', '`'), ') IN (', partition_description, ')')
                        ELSE CONCAT('(', REPLACE(partition_expression, '"', '`'), ') < (', partition_description, ')') END
                      FROM information_schema.partitions
                      WHERE table_schema = ? AND table_name = ? AND partition_description IS NOT NULL\
                      """)
                  .stream()
                  .map(row -> row.get(0))
                  .toList();
          default -> List.of();
        };
    return each.isEmpty() || each.contains("")
        ? Optional.empty()
        : Optional.of(String.join(" OR ", each));
  }

  /** A table that is split by a hash counts as one partition, as each row finds a place there. */
  private List<String> postgresPartitions(Table table) throws SQLException {
    List<List<String>> rows =
        system.query(
            """
            WITH RECURSIVE p(oid, strategy) AS (
              SELECT partrelid, partstrat FROM pg_partitioned_table WHERE partrelid = CAST(? AS regclass)
              UNION ALL
              SELECT i.inhrelid, t.partstrat FROM p JOIN pg_inherits i ON i.inhparent = p.oid AND p.strategy <> 'h'
              LEFT JOIN pg_partitioned_table t ON t.partrelid = i.inhrelid)
            SELECT CASE WHEN strategy <> 'h' THEN 'FALSE' ELSE pg_get_partition_constraintdef(oid) END FROM p ORDER BY oid DESC\
            """,
            table.sql());
    return rows.stream().map(row -> row.get(0)).distinct().toList();
  }
}
