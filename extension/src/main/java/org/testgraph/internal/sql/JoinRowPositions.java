package org.testgraph.internal.sql;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.store.Store;

/** Renumbers the join rows of an ordered list, so that its unique positions never collide. */
public record JoinRowPositions(Store store, Database database, LinkTable table, Column position) {
  /** Gives the stored members their new positions, and frees the positions of those that left. */
  public void move(Row holder, List<Row> members, List<Row> left) {
    Map<Row, Integer> wanted = new HashMap<>();
    members.forEach(member -> wanted.put(member, wanted.size()));
    if (wanted.size() < members.size() || !table.target().holdsId() || !isUnique()) {
      return;
    }
    Map<Row, Integer> stored = read(holder);
    List<Row> moved =
        stored.keySet().stream()
            .filter(row -> wanted.containsKey(row) && !wanted.get(row).equals(stored.get(row)))
            .toList();
    if (moved.isEmpty()) {
      return;
    }
    int distance = Collections.max(stored.values()) + members.size() + 1;
    for (List<Row> chunk :
        Statement.chunks(Stream.concat(moved.stream(), left.stream()).toList())) {
      update(position.sql() + " + " + distance, holder, chunk);
    }
    moved.forEach(row -> update(String.valueOf(wanted.get(row)), holder, List.of(row)));
  }

  private boolean isUnique() {
    return database.catalog().uniqueIndexes(table.table()).stream()
        .flatMap(index -> index.parts().stream())
        .anyMatch(position.name()::equalsIgnoreCase);
  }

  private Map<Row, Integer> read(Row holder) {
    EntityType type = store.model().type(table.target().entity());
    Map<Row, Integer> positions = new HashMap<>();
    String columns = position.sql() + ", " + String.join(", ", table.target().columns().sql(""));
    String select = "SELECT " + columns + " FROM " + table.table().sql() + " WHERE ";
    for (Object[] row :
        new Statement(database, select).refersTo(table.owner(), List.of(holder)).query(0)) {
      Object key = database.key(type, row, 1);
      if (key != null && row[0] instanceof Number number) {
        positions.put(new Row(type, key), number.intValue());
      }
    }
    return positions;
  }

  private void update(String value, Row holder, List<Row> members) {
    String set =
        "UPDATE %s SET %s = %s WHERE ".formatted(table.table().sql(), position.sql(), value);
    Statement sql = new Statement(database, set).refersTo(table.owner(), List.of(holder));
    sql.add(" AND ").refersTo(table.target(), members).update();
  }
}
