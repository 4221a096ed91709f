package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.sql.catalog.Dialect;
import org.testgraph.internal.sql.catalog.Fact;
import org.testgraph.internal.sql.catalog.StoredColumn;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.TableKeys;
import org.testgraph.internal.store.TableKeys.Range;

/** Reads the keys of small tables, and just the range of a large table's, so as to be quick. */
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
    Stream<Key> ids =
        Stream.concat(tables.types().stream().map(type -> type.tables().id()), unmapped.stream());
    Map<Key, Optional<Range>> ranges = ranges(ids.filter(this::isWholeNumber).distinct().toList());
    List<TableKeys> all = new ArrayList<>();
    for (EntityType type : tables.types()) {
      all.add(read(TableKeys.nameOf(type), type.tables().id(), ranges, row -> keyOf(type, row)));
    }
    for (Key id : unmapped) {
      all.add(read(id.table().sql(), id, ranges, Arrays::asList));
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
      String name, Key id, Map<Key, Optional<Range>> ranges, Function<Object[], List<Object>> key) {
    Range range = ranges.getOrDefault(id, Optional.empty()).orElse(null);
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
      List<Object> keys = new ArrayList<>();
      for (Object[] row : rows) {
        keys.add(
            range != null && row[0] instanceof Long ? row[0] : TableKeys.looseKey(key.apply(row)));
      }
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
        && database.catalog().column(id.columns().get(0)).map(StoredColumn::most).orElse(0L) > 0;
  }

  /**
   * Each table's range of ids, which is empty for an empty table. Derby takes a MIN or a MAX from
   * the index only if the query selects nothing else.
   */
  private Map<Key, Optional<Range>> ranges(List<Key> ids) {
    List<String> selects = new ArrayList<>();
    for (Key id : ids) {
      String rest = "(" + id.sql("").get(0) + ") AS v FROM " + id.table().sql();
      selects.add("SELECT " + selects.size() + " AS n, MIN" + rest);
      selects.add("SELECT " + selects.size() + " AS n, MAX" + rest);
    }
    Long[] ends = new Long[selects.size()];
    for (List<String> union : Groups.chunks(selects, 2 * AT_ONCE)) {
      for (Object[] row : query(new Statement(database, String.join(" UNION ALL ", union)), 0)) {
        ends[((Number) row[0]).intValue()] = row[1] instanceof Number end ? end.longValue() : null;
      }
    }
    Map<Key, Optional<Range>> ranges = new HashMap<>();
    for (int i = 0; i < ids.size(); i++) {
      Long least = ends[2 * i];
      Long most = ends[2 * i + 1];
      boolean empty = least == null || most == null;
      ranges.put(ids.get(i), empty ? Optional.empty() : Optional.of(new Range(least, most)));
    }
    return ranges;
  }

  /** Derby would wait for each row that another transaction has written. */
  private List<Object[]> query(Statement sql, int maxRows) {
    return sql.lock(database.catalog().dialect() == Dialect.DERBY ? " WITH UR" : "").query(maxRows);
  }
}
