package org.testgraph.internal.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;

/**
 * Rows of one entity hierarchy that a condition can name: all of them, some by id, or those that
 * refer to the rows of another set.
 *
 * @param type the top of the hierarchy
 * @param given the rows, if the set names them by id; else empty
 * @param way how the rows refer to another set; null if they do not
 */
public record RowSet(EntityType type, List<Row> given, @Nullable Way way) {
  /**
   * The foreign key by which a set's rows refer to the rows of {@code parent}.
   *
   * @param shownAs the association that a plan names as the cause
   */
  public record Way(Association key, Association shownAs, RowSet parent) {}

  public static RowSet all(EntityType type) {
    return new RowSet(type, List.of(), null);
  }

  public boolean isAll() {
    return way == null && given.isEmpty();
  }

  /** The sets that this set's condition rests on, the nearest first. */
  public List<RowSet> ancestors() {
    return way == null ? List.of() : Groups.concat(List.of(way.parent), way.parent.ancestors());
  }

  /** Whether the condition reads the table of the hierarchy. Given ids need no table. */
  public boolean reads(EntityType hierarchy) {
    return (type == hierarchy && given.isEmpty()) || (way != null && way.parent.reads(hierarchy));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other;
  }

  @Override
  public int hashCode() {
    return System.identityHashCode(this);
  }
}
