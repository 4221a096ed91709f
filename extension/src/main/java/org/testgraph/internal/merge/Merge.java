package org.testgraph.internal.merge;

import java.util.List;
import org.testgraph.GraphException;
import org.testgraph.Plan;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.remove.Deletion;
import org.testgraph.internal.remove.Removal;
import org.testgraph.internal.remove.RemovePlan;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;

/**
 * A merge that has run.
 *
 * @param managed the managed copy of the root
 */
public record Merge(Object managed, Save save, Plan removal) {

  public static Merge run(Store store, Object root, Rules rules) {
    Aggregate aggregate = new Aggregate(store, root);
    DroppedMembers dropped = new DroppedMembers(store, aggregate);
    Flush flush = new Flush();
    flush.kept().addAll(new StateCopy(store, aggregate, dropped.ownedBefore()).run());
    List<Object> removed = dropped.resolve(flush);
    Removal removal =
        removed.isEmpty()
            ? null
            : Removal.stage(store, () -> RemoveRequest.of(store, removed, rules, false), flush);
    RemovePlan plan = removal == null ? null : removal.plan();
    if (plan != null && plan.deleted().contains(store.rowOf(aggregate.root().managed()))) {
      throw new GraphException(
          "Cannot merge the %s: removing a dropped member would cascade back to it. Unlink that member, or remove it with remove.\n%s"
              .formatted(aggregate.root().type(), plan.summary()));
    }
    List<Object> objects =
        aggregate.parts().stream()
            .map(Part::managed)
            .filter(
                entity ->
                    entity == aggregate.root().managed() || !store.context().isRemoved(entity))
            .toList();
    Save save = Save.stage(store, List.of(aggregate.root().managed()), objects, flush);

    Deletion deletion = null;
    if (removal != null) {
      removal.restage(flush);
      deletion = removal.joinFlush(flush);
      flush.first(deletion::deleteEarly);
    }
    save.joinFlush();
    if (!aggregate.root().isNew()) {
      flush.aggregate(new Flush.Aggregate(aggregate.root().managed(), objects, dropped.any()));
    }
    store.flush(flush);
    save.finish();
    if (deletion != null) {
      deletion.finish();
    }
    return new Merge(
        aggregate.root().managed(),
        save,
        plan == null ? new PlanBuilder().build() : plan.summary());
  }
}
