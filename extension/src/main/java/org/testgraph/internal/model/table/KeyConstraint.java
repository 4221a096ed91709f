package org.testgraph.internal.model.table;

/**
 * A foreign key constraint of the database, with its names as the database stores them.
 *
 * @param referenced for each of its columns, the one that it repeats
 * @param deferrable whether its check may wait for the commit
 */
public record KeyConstraint(
    String name, Key columns, Key referenced, OnDelete onDelete, boolean deferrable) {

  /** What the database does with a referrer when the row that it names is deleted. */
  public enum OnDelete {
    /** It refuses the delete. */
    RESTRICT,
    CASCADE,
    SET_NULL,
    SET_DEFAULT
  }

  public Table table() {
    return columns.table();
  }
}
