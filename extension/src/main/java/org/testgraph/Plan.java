package org.testgraph;

import java.io.Serializable;
import java.util.List;

/**
 * What an operation did or would do, as an immutable tree of steps. Rows that share an action, a
 * type and a cause are one step, so a plan stays small however many rows it covers.
 *
 * <pre>{@code
 * Plan plan = persister.remove(parent);
 * plan.count(Plan.Action.UNLINK, Child.class);   // 2
 * System.out.println(plan);
 * // DELETE 1 Parent [1]
 * //   UNLINK 2 Child [2, 3] via Child.parent
 * }</pre>
 */
public interface Plan extends Serializable {

  /** What happens to a row. */
  enum Action {
    /** The row is inserted. */
    INSERT,
    /** The row stays, and loses a foreign key, join row or element that led to a deleted row. */
    UNLINK,
    /** The row is deleted. */
    DELETE
  }

  /** A group of rows that a plan names. */
  interface Rows extends Serializable {
    /**
     * Returns the concrete entity class of the rows; {@code Object} for blockers in a table that no
     * association maps.
     */
    Class<?> entityType();

    /**
     * Returns the association that led to them, as {@code Entity.attribute}, or else the foreign
     * key, as {@code table.constraint}; empty for a root.
     */
    String via();

    /** Returns how many rows there are. */
    long count();

    /** Returns the ids of the first few rows, as text. Rows to be inserted have none. */
    List<String> firstIds();
  }

  /** Rows that the plan treats alike. */
  interface Step extends Rows {
    /** Returns what happens to the rows. */
    Action action();

    /**
     * Returns the step's depth in the tree; its cause is the last step before it that is higher.
     */
    int depth();
  }

  /** Rows that stand in the way of a removal, or that {@code createReferrers} could not make. */
  interface Blocker extends Rows {
    /** Returns why they block it, and the way out. */
    String reason();
  }

  /** Counts the distinct rows of {@code entityType} and its subtypes that get {@code action}. */
  long count(Action action, Class<?> entityType);

  /** Tells whether the plan has blockers, and so cannot run. */
  boolean isBlocked();

  /** Returns the steps, each before the steps that it causes. */
  List<Step> steps();

  /** Returns what stands in the way; empty unless the plan is blocked. */
  List<Blocker> blockers();

  /** Returns the plan as a Mermaid flowchart. */
  String toMermaid();

  /** Returns the plan as an indented tree, with one line for each step and blocker. */
  @Override
  String toString();
}
