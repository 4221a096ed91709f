package org.testgraph;

/** Refuses a removal because rows that would stay cannot do without a row that would go. */
public class RemoveBlockedException extends GraphException {
  private static final long serialVersionUID = 1L;

  /** The plan that could not run. */
  private final Plan plan;

  /** Makes the refusal of a blocked plan. */
  public RemoveBlockedException(Plan plan) {
    super("Nothing was removed, because rows stand in the way:\n" + plan);
    this.plan = plan;
  }

  /** Returns the plan that could not run, with its {@linkplain Plan#blockers() blockers}. */
  public Plan plan() {
    return plan;
  }
}
