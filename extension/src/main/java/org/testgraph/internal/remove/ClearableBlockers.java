package org.testgraph.internal.remove;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.PlainKey;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Store;

/**
 * Tells which blockers may be gone by the time of the delete or the commit. Only a blocker that the
 * schema alone shows can be: a blocker from the mapping stops the call before anything runs.
 */
record ClearableBlockers(Store store, RemoveRequest request, Set<EntityType> deletedTypes) {
  /** Whether a constraint will have the last word, after a trigger or at the commit. */
  boolean isForDatabase(Changes.Blocker blocker) {
    KeyConstraint key = constraintOf(blocker);
    return key != null
        && key.onDelete() == OnDelete.RESTRICT
        && isOfSchema(blocker)
        && (key.deferrable() || deletedTypes.stream().anyMatch(store.schema()::hasDeleteTrigger));
  }

  /** Whether PreRemove callbacks are still to run, and might clear all the blockers away. */
  boolean areForCallbacks(List<Changes.Blocker> blockers, Stream<Row> unannounced) {
    return blockers.stream().allMatch(this::isOfSchema)
        && unannounced.map(Row::type).distinct().anyMatch(store.listening()::hasPreRemove);
  }

  private static @Nullable KeyConstraint constraintOf(Changes.Blocker blocker) {
    if (blocker instanceof Changes.BlockingTable table) {
      return table.key();
    }
    PlainKey key = ((Changes.BlockingRow) blocker).via().plainKey();
    return key == null ? null : key.constraint();
  }

  private boolean isOfSchema(Changes.Blocker blocker) {
    if (request.scope() != Scope.SCHEMA) {
      return false;
    }
    if (!(blocker instanceof Changes.BlockingRow each)) {
      return true;
    }
    Association via = each.via();
    return request.rules().find(each.row().type(), via) == null
        && (via.plainKey() != null
            || !(each.hidden() || via.is(Flag.REQUIRED) || via.is(Flag.NOT_UPDATABLE)));
  }
}
