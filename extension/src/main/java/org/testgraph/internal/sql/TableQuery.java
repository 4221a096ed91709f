package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Key;

/** Reads or deletes the rows of any table that have one of the values in some columns. */
public record TableQuery(Database database, Key where, List<List<Object>> wanted) {

  /** Rows that have the same values in some columns. */
  public record Group(Map<Column, @Nullable Object> byColumn, long count) {
    public List<@Nullable Object> values(List<Column> columns) {
      return columns.stream().map(byColumn::get).toList();
    }
  }

  /** The values that the rows have in the columns, but for those with a null. */
  public List<List<Object>> values(List<Column> columns) {
    return countBy(columns).stream()
        .map(group -> group.values(columns))
        .filter(values -> values.stream().allMatch(Objects::nonNull))
        .map(values -> List.<Object>copyOf(values))
        .toList();
  }

  public List<Group> countBy(List<Column> columns) {
    List<Column> distinct = columns.stream().distinct().toList();
    String names = distinct.stream().map(Column::sql).collect(Collectors.joining(", "));
    List<Group> groups = new ArrayList<>();
    for (List<List<Object>> chunk : Statement.chunks(wanted)) {
      Statement sql = rows("SELECT COUNT(*)" + (names.isEmpty() ? "" : ", " + names), chunk);
      for (Object[] row : sql.add(names.isEmpty() ? "" : " GROUP BY " + names).query(0)) {
        Map<Column, @Nullable Object> values = new HashMap<>();
        distinct.forEach(column -> values.put(column, row[values.size() + 1]));
        groups.add(new Group(values, ((Number) row[0]).longValue()));
      }
    }
    groups.removeIf(group -> group.count == 0);
    return groups;
  }

  public void delete() {
    Statement.chunks(wanted).forEach(chunk -> rows("DELETE", chunk).update());
  }

  void setNull(List<Column> columns) {
    String nulls =
        columns.stream().map(column -> column.sql() + " = NULL").collect(Collectors.joining(", "));
    for (List<List<Object>> chunk : Statement.chunks(wanted)) {
      new Statement(database, "UPDATE %s SET %s WHERE ".formatted(where.table().sql(), nulls))
          .holds(where, "", chunk)
          .update();
    }
  }

  private Statement rows(String verb, List<List<Object>> chunk) {
    return new Statement(database, verb + " FROM " + where.table().sql() + " WHERE ")
        .holds(where, "", chunk);
  }
}
