package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Store;

/**
 * The object of a soft-deleted row leaves the persistence context, and a later flush, persist or
 * merge would take it for a new one. So its managed referrers let go of it, and keep their keys.
 */
final class FlaggedObjects {
  private FlaggedObjects() {}

  /** Comes after the flush's last write, and returns the rows of the referrers. */
  static List<Row> letGo(Store store, Set<Object> flagged) {
    Context context = store.context();
    List<Row> referrers = new ArrayList<>();
    for (Object entity : flagged.isEmpty() ? List.of() : context.objects()) {
      List<Slot> slots =
          store.model().typeOf(entity).associations().stream()
              .map(Association::slot)
              .filter(
                  slot ->
                      slot.isLoaded(entity)
                          && slot.targets(entity).stream().anyMatch(flagged::contains))
              .toList();
      if (!slots.isEmpty() && !context.isRemoved(entity)) {
        context.markUnchanged(entity);
        slots.forEach(
            slot ->
                slot.replaceInPlace(
                    entity, target -> flagged.contains(target) ? null : target, store.journal()));
        context.markUnchanged(entity);
        referrers.add(new Row(store.model().typeOf(entity), requireNonNull(context.keyOf(entity))));
      }
    }
    referrers.forEach(store::evict);
    return referrers;
  }
}
