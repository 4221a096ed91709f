package org.testgraph.internal.merge;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.remove.Removal;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Preparation;
import org.testgraph.internal.store.Saves;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Store;

/**
 * A merge from its root to its {@link Changes}. It changes objects in ways that the journal can
 * undo, and writes nothing.
 *
 * @param managed the managed copy of the root
 * @param removal the removal of the dropped members, if there are any
 */
public record Merge(Object managed, Changes changes, Save save, @Nullable Removal removal) {

  public static Merge prepare(Store store, Object root, Rules rules, Ignored ignored) {
    Aggregate aggregate = new Aggregate(store, ignored, root);
    Object managed = aggregate.root().managed();
    DroppedMembers dropped = new DroppedMembers(store, aggregate);
    List<Object> unlisted = new StateCopy(store, aggregate, dropped.ownedBefore()).run();

    List<Object> orphans = dropped.resolve();

    Supplier<RemoveRequest> request =
        () -> RemoveRequest.of(store, orphans, rules, false).without(aggregate.memberRows());
    Removal removal = orphans.isEmpty() ? null : Removal.prepare(store, request);
    if (removal != null && removal.deletes(store.rowOf(managed))) {
      throw new GraphException(
          "Cannot merge the %s: removing a dropped member would cascade back to it. Unlink that member, or remove it with remove.\n%s"
              .formatted(aggregate.root().type(), PlanBuilder.summary(store, removal.changes())));
    }
    Set<Object> removed = Identity.setOf(removal == null ? List.of() : removal.objects());
    List<Object> objects = new ArrayList<>(aggregate.parts().stream().map(Part::managed).toList());
    objects.removeIf(o -> o != managed && (removed.contains(o) || store.context().isRemoved(o)));
    Save save =
        Save.prepare(
            store, new Save.Request(ignored, List.of(managed), objects, removed, List.of()));

    if (removal != null) {
      removal.clearReferences(save.inserted(), Set.of());
    }
    Changes saved = save.changes();
    Preparation preparation =
        Preparation.keeping(Identity.setOf(unlisted)).and(dropped.preparation());
    Step.RaiseRootVersion raise = new Step.RaiseRootVersion(managed, objects, dropped.any);
    Saves saves = aggregate.root().isNew() ? saved.saves() : saved.saves().raising(raise);
    Changes changes = Changes.saving(preparation.and(saved.preparation()), saves);
    return new Merge(managed, removal == null ? changes : removal.around(changes), save, removal);
  }
}
