package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.TableKeys;

/**
 * Reads the keys of small tables, and just the range of a large one's, so that a census is always
 * quick.
 */
record KeyCensus(Database database) {
  /** Derby compiles a union by recursion. */
  private static final int AT_ONCE = 25;

  /**
   * For each table that was too large, a key beyond its first rows. While that key exists, the
   * table still counts as too large.
   */
  private static final Fact<String, Map<Key, List<Object>>> LARGE = new Fact<>();

  List<TableKeys> of(Schema.Dependents tables) {
    // A migration may have dropped such a table since it was found.
    List<Key> unmapped =
        tables.unmapped().stream().filter(id -> database.catalog().canSelect(id.table())).toList();
    Map<Key, Optional<TableKeys.Range>> ranges =
        ranges(
            Stream.concat(
                    tables.types().stream().map(type -> type.tables().id()), unmapped.stream())
                .filter(this::isWholeNumber)
                .distinct()
                .toList());
    List<TableKeys> all = new ArrayList<>();
    for (EntityType type : tables.types()) {
      all.add(read(TableKeys.nameOf(type), type.tables().id(), ranges, row -> keyOf(type, row)));
    }
    for (Key id : unmapped) {
      all.add(read(TableKeys.nameOf(id.table()), id, ranges, Arrays::asList));
    }
    return all;
  }

  /** An id that the mapping cannot read stays as it is, because no plan will come to its row. */
  private List<Object> keyOf(EntityType type, Object[] row) {
    try {
      Object key = database.key(type, row, 0);
      return key == null ? Arrays.asList(row) : database.columnValues(key);
    } catch (RuntimeException unreadable) {
      return Arrays.asList(row);
    }
  }

  private TableKeys read(
      String name,
      Key id,
      Map<Key, Optional<TableKeys.Range>> ranges,
      Function<Object[], List<Object>> key) {
    TableKeys.Range range = ranges.getOrDefault(id, Optional.empty()).orElse(null);
    if (range == null && ranges.containsKey(id)) {
      return new TableKeys(name, List.of(), null);
    }
    Map<Key, List<Object>> large = database.catalog().remember(LARGE, "", ConcurrentHashMap::new);
    String select = "SELECT " + String.join(", ", id.sql("")) + " FROM " + id.table().sql();
    List<Object> far = large.get(id);
    if (far != null
        && !query(new Statement(database, select + " WHERE ").holds(id, "", List.of(far)), 1)
            .isEmpty()) {
      return new TableKeys(name, null, range);
    }
    large.remove(id);
    List<Object[]> rows = query(new Statement(database, select), TableKeys.MOST_ROWS + 1);
    if (rows.size() <= TableKeys.MOST_ROWS) {
      List<Object> keys = new ArrayList<>(rows.size());
      rows.forEach(
          row ->
              keys.add(
                  range != null && row[0] instanceof Long number
                      ? number
                      : TableKeys.looseKey(key.apply(row))));
      return new TableKeys(name, keys, range);
    }
    List<Object> last = Arrays.asList(rows.get(TableKeys.MOST_ROWS));
    if (last.stream().allMatch(Objects::nonNull)) {
      large.put(id, last);
    }
    return new TableKeys(name, null, range);
  }

  private boolean isWholeNumber(Key id) {
    return id.columns().size() == 1
        && database
            .catalog()
            .column(id.columns().get(0))
            .filter(column -> column.most() > 0)
            .isPresent();
  }

  /**
   * Each table's range of ids, which is empty for an empty table. Derby takes a MIN or a MAX from
   * the index only if the query selects nothing else.
   */
  private Map<Key, Optional<TableKeys.Range>> ranges(List<Key> ids) {
    Long[] ends = new Long[2 * ids.size()];
    for (int start = 0; start < ends.length; start += 2 * AT_ONCE) {
      StringJoiner union = new StringJoiner(" UNION ALL ");
      for (int i = start; i < Math.min(ends.length, start + 2 * AT_ONCE); i++) {
        Key id = ids.get(i / 2);
        union.add(
            "SELECT "
                + i
                + " AS n, "
                + (i % 2 == 0 ? "MIN(" : "MAX(")
                + id.sql("").get(0)
                + ") AS v FROM "
                + id.table().sql());
      }
      for (Object[] row : query(new Statement(database, union.toString()), 0)) {
        ends[((Number) row[0]).intValue()] = row[1] instanceof Number end ? end.longValue() : null;
      }
    }
    Map<Key, Optional<TableKeys.Range>> ranges = new HashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      boolean empty = ends[2 * i] == null || ends[2 * i + 1] == null;
      ranges.put(
          ids.get(i),
          empty
              ? Optional.empty()
              : Optional.of(new TableKeys.Range(ends[2 * i], ends[2 * i + 1])));
    }
    return ranges;
  }

  /** Derby would wait for each row that another transaction has written. */
  private List<Object[]> query(Statement sql, int maxRows) {
    return sql.lock(database.catalog().dialect() == Dialect.DERBY ? " WITH UR" : "").query(maxRows);
  }
}
