package org.testgraph.internal.model.table;

import java.util.List;

/** The columns that together name a row, in one table. */
public record Key(Table table, List<Column> columns) {
  /**
   * How many associations an id is followed through. Two entities that share an id may each refer
   * to the other for it, so the search needs an end.
   */
  public static final int DERIVATION_DEPTH = 20;

  /** The names for a statement, each after {@code prefix}. */
  public List<String> sql(String prefix) {
    return columns.stream().map(column -> prefix + column.sql()).toList();
  }
}
