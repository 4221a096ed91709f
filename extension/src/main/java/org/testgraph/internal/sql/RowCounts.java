package org.testgraph.internal.sql;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.testgraph.internal.model.table.Table;

/** Counts the rows of many tables at once. */
record RowCounts(Database database) {
  /** Derby compiles a union by recursion. */
  private static final int AT_ONCE = 50;

  /** With fewer tables, asking which are empty would seldom save a query. */
  private static final int WORTH_IT = 5;

  Map<Table, Long> of(List<Table> tables) {
    Map<Table, Long> counts = new HashMap<>();
    for (int start = 0; start < tables.size(); start += AT_ONCE) {
      StringJoiner union = new StringJoiner(" UNION ALL ");
      for (int i = start; i < Math.min(tables.size(), start + AT_ONCE); i++) {
        union.add("SELECT " + i + " AS n, COUNT(*) AS c FROM " + tables.get(i).sql());
      }
      for (Object[] row : new Statement(database, union.toString()).query(0)) {
        counts.put(tables.get(((Number) row[0]).intValue()), ((Number) row[1]).longValue());
      }
    }
    return counts;
  }

  /** The tables that are known to be empty, as most tables of a large unit are in a test. */
  Set<Table> empty(List<Table> tables) {
    // A union would lock, and so read the latest rows of, just its last table.
    Map<Table, Long> counts =
        tables.size() < WORTH_IT || database.readMode().locks() ? new HashMap<>() : of(tables);
    counts.values().removeIf(count -> count > 0);
    return counts.keySet();
  }
}
