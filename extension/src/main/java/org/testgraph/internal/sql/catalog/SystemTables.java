package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import org.testgraph.internal.model.Constraint;
import org.testgraph.internal.model.Table;

/** Asks one connection, in its dialect, for what JDBC's metadata does not have. */
record SystemTables(Connection connection, Naming naming) {
  private static final Pattern SELECTED_FROM = Pattern.compile("from \\(*`([^`]+)`\\.`([^`]+)`");

  /** The text of each CHECK constraint, by its name. */
  Map<String, String> checks(Table table) throws SQLException {
    String sql =
        switch (naming.dialect()) {
          case DERBY ->
              """
              SELECT c.constraintname, k.checkdefinition FROM sys.sysschemas s
              JOIN sys.systables t ON t.schemaid = s.schemaid
              JOIN sys.sysconstraints c ON c.tableid = t.tableid
              JOIN sys.syschecks k ON k.constraintid = c.constraintid
              WHERE s.schemaname = ? AND t.tablename = ?\
              """;
          case H2 ->
              """
              SELECT constraint_name, check_clause FROM information_schema.check_constraints
              WHERE constraint_schema = ? AND constraint_name IN
              (SELECT constraint_name FROM information_schema.table_constraints WHERE table_name = ?)\
              """;
          case MARIADB ->
              """
              SELECT constraint_name, check_clause FROM information_schema.check_constraints
              WHERE constraint_schema = ? AND table_name = ?\
              """;
          case POSTGRESQL ->
              """
              SELECT k.conname, pg_get_constraintdef(k.oid) FROM pg_constraint k
              JOIN pg_class t ON t.oid = k.conrelid JOIN pg_namespace s ON s.oid = t.relnamespace
              WHERE k.contype = 'c' AND s.nspname = ? AND t.relname = ?\
              """;
          case MYSQL, OTHER -> "";
        };
    Map<String, String> checks = new LinkedHashMap<>();
    about(table, sql).forEach(row -> checks.put(row.get(0), row.get(1)));
    return checks;
  }

  /** Whether a trigger can change a new row before it is checked. Derby's cannot. */
  boolean hasInsertTrigger(Table table) throws SQLException {
    String sql =
        switch (naming.dialect()) {
          case DERBY -> "";
          case POSTGRESQL ->
              """
              SELECT g.tgname FROM pg_trigger g
              JOIN pg_class t ON t.oid = g.tgrelid JOIN pg_namespace s ON s.oid = t.relnamespace
              WHERE g.tgtype & 7 = 7 AND s.nspname = ? AND t.relname = ?\
              """;
          default ->
              """
              SELECT trigger_name FROM information_schema.triggers
              WHERE event_object_schema = ? AND event_object_table = ?
              AND event_manipulation = 'INSERT' AND action_timing = 'BEFORE'\
              """;
        };
    return !about(table, sql).isEmpty();
  }

  View view(Table view) throws SQLException {
    if (naming.dialect() == Dialect.DERBY || naming.dialect() == Dialect.H2) {
      return new View(false, List.of());
    }
    if (naming.dialect() == Dialect.POSTGRESQL) {
      List<List<String>> rows =
          about(
              view,
              """
              SELECT DISTINCT pg_relation_is_updatable(v.oid, true), bs.nspname, b.relname
              FROM pg_class v JOIN pg_namespace s ON s.oid = v.relnamespace
              JOIN pg_rewrite r ON r.ev_class = v.oid
              JOIN pg_depend d ON d.objid = r.oid AND d.refclassid = 'pg_class'::regclass
              JOIN pg_class b ON b.oid = d.refobjid AND b.oid <> v.oid
              JOIN pg_namespace bs ON bs.oid = b.relnamespace WHERE s.nspname = ? AND v.relname = ?\
              """);
      return new View(
          rows.stream().anyMatch(row -> !row.get(0).equals("0")),
          rows.stream().map(row -> naming.table(row.get(1), row.get(2))).toList());
    }
    for (List<String> row :
        about(
            view,
            """
            SELECT is_updatable, view_definition FROM information_schema.views
            WHERE table_schema = ? AND table_name = ?\
            """)) {
      // MariaDB keeps the text in one fixed form, and deletes through no join.
      return new View(
          row.get(0).equals("YES") && !row.get(1).contains("` join `"),
          SELECTED_FROM
              .matcher(row.get(1))
              .results()
              .map(base -> naming.table(base.group(1), base.group(2)))
              .toList());
    }
    return View.UNKNOWN;
  }

  /** For each partition, the table that it is directly a part of. */
  Map<Table, Table> partitions() throws SQLException {
    Map<Table, Table> tables = new HashMap<>();
    for (List<String> row :
        query(
            naming.dialect() != Dialect.POSTGRESQL
                ? ""
                : """
                SELECT ps.nspname, p.relname, ts.nspname, t.relname FROM pg_inherits i
                JOIN pg_class p ON p.oid = i.inhrelid JOIN pg_namespace ps ON ps.oid = p.relnamespace
                JOIN pg_class t ON t.oid = i.inhparent JOIN pg_namespace ts ON ts.oid = t.relnamespace
                WHERE t.relkind = 'p'\
                """)) {
      tables.put(naming.table(row.get(0), row.get(1)), naming.table(row.get(2), row.get(3)));
    }
    return tables;
  }

  /** The schemas in which a name without one is looked for, after the connection's own. */
  List<String> searchPath() throws SQLException {
    return query(
            naming.dialect() == Dialect.POSTGRESQL ? "SELECT unnest(current_schemas(false))" : "")
        .stream()
        .map(row -> row.get(0))
        .toList();
  }

  /** Whether this connection has left the checks of foreign keys on. H2 tells that key by key. */
  boolean checksKeys(Constraint example) throws SQLException {
    List<List<String>> off =
        switch (naming.dialect()) {
          case H2 ->
              query(
                  """
                  SELECT 1 FROM information_schema.table_constraints
                  WHERE enforced = 'NO' AND constraint_name = ?\
                  """,
                  example.name());
          case MARIADB, MYSQL -> query("SELECT 1 FROM DUAL WHERE NOT @@foreign_key_checks");
          case POSTGRESQL ->
              query("SELECT 1 WHERE current_setting('session_replication_role') = 'replica'");
          case DERBY, OTHER -> List.of();
        };
    return off.isEmpty();
  }

  /** Throws unless this user may select from the table. */
  boolean trySelect(Table table) throws SQLException {
    return query("SELECT * FROM " + table.sql() + " WHERE 1 = 0").isEmpty();
  }

  private List<List<String>> about(Table table, String sql) throws SQLException {
    return query(sql, naming.whole(table.schema()), table.name());
  }

  /** An empty query has no rows. */
  private List<List<String>> query(String sql, String... values) throws SQLException {
    List<List<String>> result = new ArrayList<>();
    if (sql.isEmpty()) {
      return result;
    }
    try (PreparedStatement statement = connection.prepareStatement(sql)) {
      for (int i = 0; i < values.length; i++) {
        statement.setString(i + 1, values[i]);
      }
      try (ResultSet rows = statement.executeQuery()) {
        while (rows.next()) {
          List<String> row = new ArrayList<>();
          for (int i = 1; i <= rows.getMetaData().getColumnCount(); i++) {
            row.add(Objects.toString(rows.getString(i), ""));
          }
          result.add(row);
        }
      }
      return result;
    }
  }
}
