package org.testgraph.internal.sql;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.EntityType;

/** Asks about many tables at once, because most of a large unit's have no rows in a test. */
record EmptyTables(Database database) {
  /** Derby compiles a union by recursion. */
  private static final int AT_ONCE = 50;

  /** With fewer tables, the extra query would seldom save any. */
  private static final int WORTH_IT = 5;

  /** Those of the types whose first tables are known to be empty. */
  Set<EntityType> among(List<EntityType> types) {
    Set<EntityType> empty = new HashSet<>();
    // A union would lock, and so read the latest rows of, just its last table.
    for (int start = 0;
        types.size() - start >= WORTH_IT && !database.readMode().locks();
        start += AT_ONCE) {
      Statement sql = new Statement(database, "");
      for (int i = start; i < Math.min(types.size(), start + AT_ONCE); i++) {
        sql.add(i == start ? "" : " UNION ALL ")
            .add(
                "SELECT "
                    + i
                    + " AS n, COUNT(*) AS c FROM "
                    + types.get(i).tables().id().table().sql());
      }
      for (Object[] row : sql.query(0)) {
        if (((Number) row[1]).longValue() == 0) {
          empty.add(types.get(((Number) row[0]).intValue()));
        }
      }
    }
    return empty;
  }
}
