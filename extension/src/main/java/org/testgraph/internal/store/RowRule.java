package org.testgraph.internal.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.table.Column;

/** A condition on each row of a table, which the database is asked to judge before the insert. */
public interface RowRule {
  /** Where the condition comes from. */
  enum Source {
    CONSTRAINT,
    /** A constraint of a table whose trigger may fill a column first. */
    CONSTRAINT_AFTER_TRIGGER,
    /** The mapping hides a row that fails it. */
    RESTRICTION
  }

  /** What a new row will have in one column. */
  sealed interface Cell {
    Cell NULL = new Null();

    /** What the database or the provider puts there. */
    Cell UNWRITTEN = new Unwritten();

    record Null() implements Cell {}

    record Unwritten() implements Cell {}

    record Value(Attribute attribute, Object value) implements Cell {}

    /**
     * A column of a link's target. {@code number} tells the targets of one row apart until they
     * have their keys.
     */
    record Key(@Nullable Object target, Column referenced, int number) implements Cell {}
  }

  Source source();

  /** The columns, in the order in which the condition names them. */
  List<Column> columns();

  /** The texts and numbers in the condition. */
  List<Object> literals();

  /**
   * Whether all the rows pass, or the database cannot tell. A row has a cell for each of the {@link
   * #columns}.
   */
  boolean accepts(List<List<Cell>> rows);
}
