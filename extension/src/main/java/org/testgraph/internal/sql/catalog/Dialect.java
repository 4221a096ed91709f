package org.testgraph.internal.sql.catalog;

import java.sql.DatabaseMetaData;
import java.sql.SQLException;
import java.util.Locale;
import java.util.stream.Stream;

/** The few things that JDBC has no call for. */
enum Dialect {
  DERBY(
      """
      SELECT c.constraintname, k.checkdefinition FROM sys.sysschemas s
      JOIN sys.systables t ON t.schemaid = s.schemaid JOIN sys.sysconstraints c ON c.tableid = t.tableid
      JOIN sys.syschecks k ON k.constraintid = c.constraintid WHERE s.schemaname = ? AND t.tablename = ?\
      """),
  H2(
      """
      SELECT k.constraint_name, k.check_clause FROM information_schema.check_constraints k
      WHERE k.constraint_schema = ? AND k.constraint_name IN
      (SELECT constraint_name FROM information_schema.table_constraints WHERE table_name = ?)\
      """),
  MARIADB(
      """
      SELECT constraint_name, check_clause FROM information_schema.check_constraints
      WHERE constraint_schema = ? AND table_name = ?\
      """),
  POSTGRESQL(
      """
      SELECT k.conname, pg_get_constraintdef(k.oid) FROM pg_constraint k JOIN pg_class t ON t.oid = k.conrelid
      JOIN pg_namespace s ON s.oid = t.relnamespace WHERE k.contype = 'c' AND s.nspname = ? AND t.relname = ?\
      """),
  OTHER("");

  /** For each partition of a PostgreSQL table, its schema and name, and then the table's. */
  static final String PARTITIONS =
      """
      SELECT ps.nspname, p.relname, ts.nspname, t.relname FROM pg_class p
      JOIN pg_namespace ps ON ps.oid = p.relnamespace JOIN pg_inherits i ON i.inhrelid = p.oid
      JOIN pg_class t ON t.oid = i.inhparent JOIN pg_namespace ts ON ts.oid = t.relnamespace
      WHERE t.relkind = 'p'\
      """;

  /** The query for the names and texts of a table's CHECK constraints; empty if there is none. */
  final String checks;

  Dialect(String checks) {
    this.checks = checks;
  }

  static Dialect of(DatabaseMetaData metaData) throws SQLException {
    String product = metaData.getDatabaseProductName().toUpperCase(Locale.ROOT);
    return Stream.of(values())
        .filter(each -> product.contains(each.name()))
        .findFirst()
        .orElse(OTHER);
  }
}
