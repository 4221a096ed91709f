package org.testgraph.internal.sql.catalog;

import java.sql.SQLException;
import org.testgraph.internal.model.table.Table;

/** Asks one connection, in its dialect, about a table's triggers. */
record Triggers(SystemTables system) {
  /** Whether a trigger can change a new row before it is checked. Derby's and SQLite's cannot. */
  boolean mayFillNewRows(Table table) throws SQLException {
    String sql =
        switch (system.naming().dialect()) {
          case DERBY, SQLITE -> "";
          case ORACLE ->
"""
SELECT trigger_name FROM all_triggers WHERE table_owner = ? AND table_name = ?
AND triggering_event LIKE '%INSERT%' AND trigger_type <> 'AFTER EACH ROW'\
""";
          case SQL_SERVER ->
"""
SELECT t.name FROM sys.triggers t JOIN sys.trigger_events e ON e.object_id = t.object_id
WHERE OBJECT_SCHEMA_NAME(t.parent_id) = ? AND OBJECT_NAME(t.parent_id) = ?
AND t.is_instead_of_trigger = 1 AND e.type_desc = 'INSERT'\
""";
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
    return !system.about(table, sql).isEmpty();
  }

  /** A text that has the words DELETE and UPDATE if the table has triggers on those events. */
  String events(Table table) throws SQLException {
    String sql =
        switch (system.naming().dialect()) {
          case DERBY ->
"""
SELECT CASE g.event WHEN 'D' THEN 'DELETE' WHEN 'U' THEN 'UPDATE' ELSE '' END FROM sys.systriggers g
JOIN sys.systables t ON t.tableid = g.tableid JOIN sys.sysschemas s ON s.schemaid = t.schemaid
WHERE s.schemaname = ? AND t.tablename = ?\
""";
          case ORACLE ->
              "SELECT triggering_event FROM all_triggers WHERE table_owner = ? AND table_name = ?";
          case POSTGRESQL ->
"""
SELECT concat(CASE WHEN g.tgtype & 8 = 8 THEN 'DELETE' END, CASE WHEN g.tgtype & 16 = 16 THEN 'UPDATE' END)
FROM pg_trigger g JOIN pg_class t ON t.oid = g.tgrelid JOIN pg_namespace s ON s.oid = t.relnamespace
WHERE NOT g.tgisinternal AND s.nspname = ? AND t.relname = ?\
""";
          case SQL_SERVER ->
"""
SELECT e.type_desc FROM sys.triggers t JOIN sys.trigger_events e ON e.object_id = t.object_id
WHERE OBJECT_SCHEMA_NAME(t.parent_id) = ? AND OBJECT_NAME(t.parent_id) = ?\
""";
          case SQLITE ->
"""
SELECT upper(substr(sql, 1, instr(upper(sql), 'BEGIN'))) FROM sqlite_master
WHERE type = 'trigger' AND ? = '' AND lower(tbl_name) = lower(?)\
""";
          default ->
"""
SELECT event_manipulation FROM information_schema.triggers
WHERE event_object_schema = ? AND event_object_table = ?\
""";
        };
    return system.about(table, sql).toString();
  }
}
