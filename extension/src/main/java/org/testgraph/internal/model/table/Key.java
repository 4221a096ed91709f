package org.testgraph.internal.model.table;

import java.util.List;

/** The columns that together name a row, in one table. */
public record Key(Table table, List<Column> columns) {

  /** The names for a statement, each after {@code prefix}. */
  public List<String> sql(String prefix) {
    return columns.stream().map(column -> prefix + column.sql()).toList();
  }
}
