package org.testgraph.internal.sql.catalog;

import java.util.List;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.Table;

/**
 * A table that holds rows, with all its columns in their order.
 *
 * @param partitioned whether its rows are those of its partitions, which are not listed themselves
 */
public record TableLayout(Table table, boolean partitioned, List<Field> fields) {
  /** Who decides the value of a column. */
  public enum Filled {
    BY_STATEMENT,
    /** The column is GENERATED ALWAYS AS IDENTITY. */
    BY_IDENTITY,
    /** The database computes the column from others. */
    BY_FORMULA
  }

  /**
   * One column of the table.
   *
   * @param type the database's name for the type, in lower case and with no size
   */
  public record Field(Column column, String type, boolean nullable, Filled filled) {}
}
