package org.testgraph.internal.remove;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.Store;

/**
 * A removal's plan: the rows that go by id, and the large part, if any, that goes by conditions.
 */
public record SplitPlan(RemovePlan byId, @Nullable LargePart large) {
  private static final String PROPERTY = "testgraph.large-removal";
  private static final int DEFAULT_THRESHOLD = 500;

  public static Changes preview(Store store, RemoveRequest request) {
    return of(store, request).changes();
  }

  /** Plans by id, until one association leads to so many rows that a condition would pay. */
  static SplitPlan of(Store store, RemoveRequest request) {
    if (request.extent().mayUseConditions() && hasStartForConditions(request)) {
      int threshold = Model.wholeNumber(PROPERTY, store.setting(PROPERTY), DEFAULT_THRESHOLD, 0);
      try {
        return new SplitPlan(
            RemovePlanner.plan(store, request, new FewLinks(store, threshold)), null);
      } catch (Reader.TooMany large) {
        SplitPlan split = LargePart.plan(store, request, threshold);
        if (split != null) {
          return split;
        }
      }
    }
    return new SplitPlan(RemovePlanner.plan(store, request, store.reader()), null);
  }

  /** A condition starts from a whole type, or from a list of ids that is not too long. */
  private static boolean hasStartForConditions(RemoveRequest request) {
    return request.roots().size() <= RowSets.MOST_IDS
        || !request.extent().wholeTypes().isEmpty()
        || Groups.by(request.roots(), row -> row.type().root()).values().stream()
            .anyMatch(rows -> rows.size() <= RowSets.MOST_IDS);
  }

  Changes changes() {
    return withLargePart(byId.changes());
  }

  Changes withLargePart(Changes rest) {
    return large == null ? rest : rest.after(large.steps());
  }
}
