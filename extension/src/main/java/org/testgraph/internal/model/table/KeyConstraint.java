package org.testgraph.internal.model.table;

/**
 * A foreign key constraint of the database, with its names as the database stores them.
 *
 * @param referenced for each referring column, the column whose value it repeats
 * @param deferrable whether the constraint's check may wait for the commit
 */
public record KeyConstraint(
    String name, Key columns, Key referenced, OnDelete onDelete, boolean deferrable) {

  /** What the database does with a referrer when the row that it names is deleted. */
  public enum OnDelete {
    /** The database refuses the delete. */
    RESTRICT,
    CASCADE,
    SET_NULL,
    SET_DEFAULT
  }

  public Table table() {
    return columns.table();
  }
}
