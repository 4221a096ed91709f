package org.testgraph;

/** Says what happens to a row when an entity that it refers to is removed. */
public enum RemoveAction {
  /** The row stays and loses the reference. Refused on a required association. */
  SET_NULL,
  /** The row is removed too. */
  CASCADE,
  /** The removal is blocked, unless it removes this row as well. */
  RESTRICT
}
