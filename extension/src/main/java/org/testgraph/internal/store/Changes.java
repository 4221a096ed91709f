package org.testgraph.internal.store;

import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.KeyConstraint;

/**
 * All that a call writes, phase by phase. A planner makes the changes, a provider runs them, and
 * the public {@code Plan} is their summary.
 *
 * @param earlyDeletes the deletes of a merge that can go first, and so free their unique values
 * @param deletes the deletes that come after the provider's updates
 * @param blockers the rows that stand in the way; the changes must not be run if there are any
 */
public record Changes(
    ByCondition byCondition,
    Preparation preparation,
    Deletes earlyDeletes,
    Saves saves,
    Deletes deletes,
    List<Blocker> blockers) {
  public static final Changes NONE = saving(Preparation.NONE, Saves.NONE);

  /** What blocks a removal, or keeps {@code createReferrers} from filling a key. */
  public sealed interface Blocker {}

  /** An entity's row. The id of a hidden row is not to be shown. */
  public record BlockingRow(Row row, Association via, String reason, boolean hidden)
      implements Blocker {}

  /** Rows that refer to a deleted row by a foreign key that is no association. */
  public record BlockingTable(KeyConstraint key, long count, String reason) implements Blocker {}

  /** A link for which {@code createReferrers} has made no row of this type. */
  public record UnfilledLink(EntityType type, Association via, String reason) implements Blocker {}

  public static Changes saving(Preparation preparation, Saves saves) {
    return new Changes(ByCondition.NONE, preparation, Deletes.NONE, saves, Deletes.NONE, List.of());
  }

  public static Changes deleting(Preparation preparation, Deletes deletes) {
    return new Changes(ByCondition.NONE, preparation, Deletes.NONE, Saves.NONE, deletes, List.of());
  }

  public Changes blockedBy(List<Blocker> obstacles) {
    return new Changes(
        byCondition, preparation, earlyDeletes, saves, deletes, List.copyOf(obstacles));
  }

  public Changes after(ByCondition first) {
    return new Changes(first, preparation, earlyDeletes, saves, deletes, blockers);
  }

  /** The deletes of both phases. */
  public Deletes allDeletes() {
    return earlyDeletes.and(deletes);
  }

  public Changes withoutSaves() {
    return deleting(preparation, allDeletes());
  }

  public Changes withoutDeletes() {
    return saving(preparation, saves);
  }

  /** The managed objects of the deleted rows. */
  public List<Object> deletedObjects(Context context) {
    return context.managed(Groups.flat(allDeletes().rows(), each -> List.of(each.row())));
  }
}
