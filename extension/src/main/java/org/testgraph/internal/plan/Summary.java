package org.testgraph.internal.plan;

import java.util.List;
import java.util.Map;
import org.testgraph.Plan;

/** The one implementation of {@link Plan}. It holds no entity, so it can go anywhere. */
record Summary(List<Step> steps, List<Blocker> blockers, Map<Class<?>, Long> repeatedUnlinks)
    implements Plan {

  record StepData(
      Action action, Class<?> entityType, String via, long count, List<String> firstIds, int depth)
      implements Step {
    @Override
    public String toString() {
      return action + " " + PlanText.rows(this) + (via.isEmpty() ? "" : " via " + via);
    }
  }

  record BlockerData(
      Class<?> entityType, String via, long count, List<String> firstIds, String reason)
      implements Blocker {
    @Override
    public String toString() {
      return "BLOCKED by " + PlanText.rows(this) + ": " + reason;
    }
  }

  @Override
  public long count(Action action, Class<?> entityType) {
    long count = 0;
    for (Step step : steps) {
      if (step.action() == action && entityType.isAssignableFrom(step.entityType())) {
        count += step.count();
      }
    }
    for (Map.Entry<Class<?>, Long> repeated : repeatedUnlinks.entrySet()) {
      if (action == Action.UNLINK && entityType.isAssignableFrom(repeated.getKey())) {
        count -= repeated.getValue();
      }
    }
    return count;
  }

  @Override
  public boolean isBlocked() {
    return !blockers.isEmpty();
  }

  @Override
  public String toMermaid() {
    return PlanText.mermaid(this);
  }

  @Override
  public String toString() {
    return PlanText.tree(this);
  }
}
