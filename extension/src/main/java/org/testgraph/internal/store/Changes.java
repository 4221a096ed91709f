package org.testgraph.internal.store;

import java.util.ArrayList;
import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.KeyConstraint;

/**
 * All that a call writes, as steps in order. A planner makes it, a provider runs it, and the public
 * {@code Plan} is its summary.
 *
 * @param blockers the rows that stand in the way; it must not be run if there are any
 */
public record Changes(List<Step> steps, List<Blocker> blockers) {
  public static final Changes NONE = new Changes(List.of());

  /** What blocks a removal. */
  public sealed interface Blocker {}

  /** An entity's row. The id of a hidden one is not to be shown. */
  public record BlockingRow(Row row, Association via, String reason, boolean hidden)
      implements Blocker {}

  /** Rows that refer to a deleted one by a foreign key that is no association. */
  public record BlockingTable(KeyConstraint key, long count, String reason) implements Blocker {}

  public Changes {
    steps = List.copyOf(steps);
    blockers = List.copyOf(blockers);
  }

  public Changes(List<Step> steps) {
    this(steps, List.of());
  }

  public <T extends Step> List<T> all(Class<T> kind) {
    List<T> found = new ArrayList<>(0);
    for (Step step : steps) {
      if (kind.isInstance(step)) {
        found.add(kind.cast(step));
      }
    }
    return found;
  }

  public boolean has(Class<? extends Step> kind) {
    for (Step step : steps) {
      if (kind.isInstance(step)) {
        return true;
      }
    }
    return false;
  }

  /** The managed objects of the rows that it deletes. */
  public List<Object> deletedObjects(Context context) {
    List<Object> objects = new ArrayList<>();
    for (Step.Delete delete : all(Step.Delete.class)) {
      for (Step.OldRow row : delete.rows()) {
        Object entity = context.find(row.row());
        if (entity != null && context.contains(entity)) {
          objects.add(entity);
        }
      }
    }
    return objects;
  }

  /** Just the inserts, or else all but those. */
  public Changes inserts(boolean wanted) {
    return new Changes(
        steps.stream().filter(step -> step instanceof Step.Insert == wanted).toList());
  }

  public List<Step> beforeUpdate() {
    return steps.subList(0, Math.max(0, update()));
  }

  /** The steps after the {@link Step.Update}; all of them if there is none. */
  public List<Step> afterUpdate() {
    return steps.subList(update() + 1, steps.size());
  }

  private int update() {
    int index = steps.size() - 1;
    while (index >= 0 && !(steps.get(index) instanceof Step.Update)) {
      index--;
    }
    return index;
  }
}
