package org.testgraph.internal.sql.catalog;

import java.sql.SQLException;
import java.util.List;
import java.util.regex.Pattern;
import org.testgraph.internal.model.table.Table;

/** Asks one connection, in its dialect, what lies behind a view. */
record Views(SystemTables system) {
  private static final Pattern SELECTED_FROM = Pattern.compile("from \\(*`([^`]+)`\\.`([^`]+)`");

  View behind(Table view) throws SQLException {
    return switch (system.naming().dialect()) {
      case DERBY, H2, SQLITE -> new View(false, List.of());
      case ORACLE ->
          ofBases(
              view,
"""
SELECT (SELECT COUNT(*) FROM all_updatable_columns c
WHERE c.owner = d.owner AND c.table_name = d.name AND c.deletable = 'YES'), d.referenced_owner, d.referenced_name
FROM all_dependencies d WHERE d.owner = ? AND d.name = ? AND d.referenced_type IN ('TABLE', 'VIEW')\
""");
      case POSTGRESQL ->
          ofBases(
              view,
"""
SELECT DISTINCT pg_relation_is_updatable(v.oid, true), bs.nspname, b.relname
FROM pg_class v JOIN pg_namespace s ON s.oid = v.relnamespace
JOIN pg_rewrite r ON r.ev_class = v.oid
JOIN pg_depend d ON d.objid = r.oid AND d.refclassid = 'pg_class'::regclass
JOIN pg_class b ON b.oid = d.refobjid AND b.oid <> v.oid
JOIN pg_namespace bs ON bs.oid = b.relnamespace WHERE s.nspname = ? AND v.relname = ?\
""");
      // SQL Server calls every view read-only, so each is taken for writable instead.
      case SQL_SERVER ->
          ofBases(
              view,
"""
SELECT 1, TABLE_SCHEMA, TABLE_NAME FROM INFORMATION_SCHEMA.VIEW_TABLE_USAGE
WHERE VIEW_SCHEMA = ? AND VIEW_NAME = ?\
""");
      case MARIADB, MYSQL, OTHER -> ofDefinition(view);
    };
  }

  /** Each row of the query has a number that is 0 unless the view is writable, and one base. */
  private View ofBases(Table view, String sql) throws SQLException {
    List<List<String>> rows = system.about(view, sql);
    return new View(
        rows.isEmpty()
            ? system.naming().dialect() != Dialect.POSTGRESQL
            : rows.stream().anyMatch(row -> !row.get(0).equals("0")),
        rows.stream().map(row -> system.naming().table(row.get(1), row.get(2))).toList());
  }

  private View ofDefinition(Table view) throws SQLException {
    for (List<String> row :
        system.about(
            view,
            """
            SELECT is_updatable, view_definition FROM information_schema.views
            WHERE table_schema = ? AND table_name = ?\
            """)) {
      // MySQL and MariaDB keep the text in one fixed form, and delete through no join.
      return new View(
          row.get(0).equals("YES") && !row.get(1).contains("` join `"),
          SELECTED_FROM
              .matcher(row.get(1))
              .results()
              .map(base -> system.naming().table(base.group(1), base.group(2)))
              .toList());
    }
    return View.UNKNOWN;
  }
}
