package org.testgraph.internal.sql.catalog;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLSyntaxErrorException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.Table;

/** Asks one connection, in its dialect, for what JDBC's metadata does not have. */
record SystemTables(Connection connection, Naming naming) {
  private static final Pattern SETTING =
      Pattern.compile("(?i)current_setting\\s*\\(\\s*'([\\w.]+)'");

  /** Matches a quoted text, or else a word in its first group. */
  private static final Pattern QUOTED_OR_WORD = Pattern.compile("'[^']*'|\"[^\"]*\"|(\\w+)");

  private static final String STANDARD_CHECKS =
      """
      SELECT c.constraint_name, k.check_clause FROM information_schema.table_constraints c
      JOIN information_schema.check_constraints k
      ON k.constraint_schema = c.constraint_schema AND k.constraint_name = c.constraint_name
      WHERE c.table_schema = ? AND c.table_name = ?\
      """;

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
          case MYSQL -> STANDARD_CHECKS + " AND c.enforced = 'YES'";
          case OTHER -> STANDARD_CHECKS;
          default -> "";
        };
    Map<String, String> checks = new LinkedHashMap<>();
    for (List<String> row : about(table, sql)) {
      checks.put(row.get(0), asWritten(row.get(1), table));
    }
    return checks;
  }

  /** MySQL puts a backslash before each quote, and HSQLDB qualifies each column in full. */
  private String asWritten(String check, Table table) {
    String schema = Pattern.quote(naming.whole(table.schema()));
    String prefix = "\"?%s\"?\\.\"?%s\"?\\.".formatted(schema, Pattern.quote(table.name()));
    return switch (naming.dialect()) {
      case MYSQL -> check.replaceAll("\\\\(.)", "$1");
      case OTHER -> check.replaceAll(prefix, "");
      default -> check;
    };
  }

  /** For each partition, the table that it is directly a part of. */
  Map<Table, Table> partitions() throws SQLException {
    Map<Table, Table> tables = new HashMap<>();
    String sql =
        """
        SELECT ps.nspname, p.relname, ts.nspname, t.relname FROM pg_inherits i
        JOIN pg_class p ON p.oid = i.inhrelid JOIN pg_namespace ps ON ps.oid = p.relnamespace
        JOIN pg_class t ON t.oid = i.inhparent JOIN pg_namespace ts ON ts.oid = t.relnamespace
        WHERE t.relkind = 'p'\
        """;
    for (List<String> row : query(naming.dialect() == Dialect.POSTGRESQL ? sql : "")) {
      tables.put(naming.table(row.get(0), row.get(1)), naming.table(row.get(2), row.get(3)));
    }
    return tables;
  }

  /** The schemas in which a name without one is looked for, after the connection's own. */
  List<String> searchPath() throws SQLException {
    String sql =
        naming.dialect() == Dialect.POSTGRESQL ? "SELECT unnest(current_schemas(false))" : "";
    return query(sql).stream().map(row -> row.get(0)).toList();
  }

  /** Whether this connection has left the checks of foreign keys on. H2 tells that key by key. */
  boolean checksKeys(KeyConstraint example) throws SQLException {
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
          case SQLITE -> query("SELECT 1 FROM pragma_foreign_keys WHERE NOT foreign_keys");
          default -> List.of();
        };
    return off.isEmpty();
  }

  /** The settings that policies and their functions read; empty if no table is secured. */
  Optional<List<String>> policySettings() throws SQLException {
    List<List<String>> texts =
        query(
"""
SELECT '' FROM pg_class WHERE relrowsecurity UNION SELECT qual FROM pg_policies
UNION SELECT pg_get_functiondef(refobjid) FROM pg_depend
WHERE classid = 'pg_policy'::regclass AND refclassid = 'pg_proc'::regclass
AND refobjid IN (SELECT oid FROM pg_proc WHERE prokind = 'f')\
""");
    Stream<MatchResult> reads =
        texts.stream().flatMap(text -> SETTING.matcher(text.get(0)).results());
    List<String> settings = reads.map(read -> read.group(1)).distinct().sorted().toList();
    return texts.isEmpty() ? Optional.empty() : Optional.of(settings);
  }

  boolean hasRowSecurity(Table table) throws SQLException {
    String sql = "SELECT 1 FROM pg_class WHERE relrowsecurity AND oid = CAST(? AS regclass)";
    return !query(sql, table.sql()).isEmpty();
  }

  /** Runs a query that takes a table's schema and name. An unknown database may lack the view. */
  List<List<String>> about(Table table, String sql) throws SQLException {
    try {
      return query(sql, naming.whole(table.schema()), table.name());
    } catch (SQLSyntaxErrorException noSuchView) {
      if (naming.dialect() != Dialect.OTHER) {
        throw noSuchView;
      }
      return List.of();
    }
  }

  /**
   * With DATABASE_TO_UPPER=false, H2 finds its system tables by their upper-case names only.
   * Literals and quoted names stay as they are.
   */
  private static String inUpperCase(String sql) {
    return QUOTED_OR_WORD
        .matcher(sql)
        .replaceAll(part -> part.group(1) == null ? "$0" : part.group().toUpperCase(Locale.ROOT));
  }

  /** An empty query has no rows. */
  List<List<String>> query(String sql, String... values) throws SQLException {
    List<List<String>> result = new ArrayList<>();
    if (sql.isEmpty()) {
      return result;
    }
    boolean asksH2 = naming.dialect() == Dialect.H2 && sql.contains("information_schema.");
    try (PreparedStatement statement =
        connection.prepareStatement(asksH2 ? inUpperCase(sql) : sql)) {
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
