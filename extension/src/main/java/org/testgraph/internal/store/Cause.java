package org.testgraph.internal.store;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;

/**
 * Why a row is inserted or deleted.
 *
 * @param number counts the rows in the order in which the planner found them
 * @param parent the number of the row that led to it, or {@link #ROOT}
 */
public record Cause(int number, int parent, @Nullable Association via) {
  public static final int ROOT = -1;
}
