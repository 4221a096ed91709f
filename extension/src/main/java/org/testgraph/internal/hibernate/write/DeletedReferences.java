package org.testgraph.internal.hibernate.write;

import java.util.ArrayList;
import java.util.List;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.OldRow;

/** Sees to the unloaded references whose rows a plan deletes. */
final class DeletedReferences {
  private DeletedReferences() {}

  /** Returns the changes without the rows that Hibernate has been asked to delete unloaded. */
  static Changes settle(SessionStore store, Changes changes) {
    List<Step> steps = new ArrayList<>();
    for (Step step : changes.steps()) {
      if (step instanceof Step.Delete delete) {
        List<OldRow> rows =
            delete.rows().stream()
                .filter(each -> !store.objects().isRemovedUnloaded(each.row()))
                .toList();
        steps.add(new Step.Delete(delete.type(), rows, delete.by()));
        // A flush loads the former target of such a link, whose row may be gone by then.
        if (delete.type().referrers().stream()
            .anyMatch(each -> each.is(Flag.ORPHAN_REMOVAL) && !each.is(Flag.MANY))) {
          store
              .loader()
              .load(
                  rows.stream()
                      .map(OldRow::row)
                      .filter(row -> row.isStored() && store.objects().any(row) != null)
                      .toList(),
                  true);
        }
      } else {
        steps.add(step);
      }
    }
    return new Changes(steps);
  }
}
