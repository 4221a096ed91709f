package org.testgraph.internal.sql;

import java.util.List;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.store.Inventory;

/** What can be known of the rows that PostgreSQL's row-level security hides from this user. */
record RowSecurity(Database database) {
  boolean hidesRowsOf(Table table) {
    return database.catalog().hasRowSecurity(table)
        && Boolean.TRUE.equals(ask("row_security_active", table));
  }

  /** How many rows this connection has deleted from the table lately, hidden ones too. */
  long deletesFrom(Table table) {
    return ((Number) ask("pg_stat_get_xact_tuples_deleted", table)).longValue();
  }

  private Object ask(String function, Table table) {
    Statement sql = new Statement(database, "SELECT " + function + "(CAST(");
    return sql.value(table.sql()).add(" AS regclass))").query(1).get(0)[0];
  }

  Inventory.Sight sight() {
    String viewpoint = viewpoint();
    return new Inventory.Sight(viewpoint, viewpoint.isEmpty() ? 0 : horizon());
  }

  /** A digest of the role and of the settings that the policies read; empty if none applies. */
  private String viewpoint() {
    List<String> settings = database.catalog().policySettings().orElse(null);
    if (settings == null) {
      return "";
    }
    Statement sql = new Statement(database, "SELECT md5(concat_ws(' ', current_user");
    settings.forEach(
        name -> sql.add(", coalesce(current_setting(").value(name).add(", true), '')"));
    sql.add(")) FROM pg_class WHERE relrowsecurity AND row_security_active(oid)");
    return sql.query(1).stream().map(row -> row[0].toString()).findAny().orElse("");
  }

  /** The number of the oldest transaction that is still running, in the 32 bits that a row has. */
  private long horizon() {
    String sql = "SELECT txid_snapshot_xmin(txid_current_snapshot()) % 4294967296";
    return ((Number) new Statement(database, sql).query(1).get(0)[0]).longValue();
  }

  /** Whether one of the rows, all of one table, was last written before the horizon. */
  boolean anyWrittenBefore(long horizon, List<Row> rows) {
    Key id = rows.get(0).type().tables().id();
    String older =
        "SELECT 1 FROM %s WHERE age(xmin) > age(CAST('%d' AS xid)) AND "
            .formatted(id.table().sql(), horizon);
    return Statement.chunks(rows).stream()
        .map(chunk -> new Statement(database, older).in(id, "", Row.keys(chunk)))
        .anyMatch(sql -> !sql.query(1).isEmpty());
  }
}
