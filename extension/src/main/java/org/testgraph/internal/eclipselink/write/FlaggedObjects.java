package org.testgraph.internal.eclipselink.write;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.eclipselink.state.UnitOfWorkContext;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;

/**
 * The object of a soft-deleted row leaves the persistence context, and a later flush, persist or
 * merge would take it for a new one. So its managed referrers let go of it, and keep their keys.
 */
final class FlaggedObjects {
  private FlaggedObjects() {}

  /** Comes after the flush's last write, and returns the rows of the referrers. */
  static Set<Row> letGo(UnitOfWorkStore store, List<Object> removed) {
    Set<Object> flagged = Identity.setOf(removed);
    flagged.removeIf(entity -> !store.shortcuts().isSoftDeleted(store.model().typeOf(entity)));
    UnitOfWorkContext context = store.context();
    Set<Row> referrers = new LinkedHashSet<>();
    for (Object entity : flagged.isEmpty() ? List.of() : context.objects()) {
      EntityType type = store.model().typeOf(entity);
      for (Association association :
          context.isRemoved(entity) ? List.<Association>of() : type.associations()) {
        Slot slot = association.slot();
        if (slot.isLoaded(entity) && slot.targets(entity).stream().anyMatch(flagged::contains)) {
          context.markUnchanged(entity);
          slot.replaceInPlace(
              entity, target -> flagged.contains(target) ? null : target, store.journal());
          context.markUnchanged(entity);
          referrers.add(new Row(type, requireNonNull(context.keyOf(entity))));
        }
      }
    }
    referrers.forEach(store::evict);
    return referrers;
  }
}
