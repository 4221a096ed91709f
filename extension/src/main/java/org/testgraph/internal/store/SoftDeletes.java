package org.testgraph.internal.store;

import java.util.HashSet;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;

/**
 * Tells the rows whose deletes may only flag them.
 *
 * @param erased those that are really deleted all the same
 */
public record SoftDeletes(Shortcuts shortcuts, Set<Row> erased, Set<Step.UnlinkFlagged> rules) {

  public static SoftDeletes of(Shortcuts shortcuts, Changes changes) {
    if (!changes.has(Step.Erase.class) && !changes.has(Step.UnlinkFlagged.class)) {
      return new SoftDeletes(shortcuts, Set.of(), Set.of());
    }
    Set<Row> erased = new HashSet<>();
    changes.all(Step.Erase.class).forEach(erase -> erased.addAll(erase.rows()));
    return new SoftDeletes(shortcuts, erased, Set.copyOf(changes.all(Step.UnlinkFlagged.class)));
  }

  /** Whether a link stays as it is stored, because the row that it names is only flagged. */
  public boolean keeps(Association association, LinkEnds link) {
    return isSoft(association.referenced(link))
        && !rules.contains(new Step.UnlinkFlagged(link.owner().type(), association));
  }

  /** Whether the row stays in its table when it is deleted. */
  public boolean isSoft(Row row) {
    return row.isStored() && shortcuts.isSoftDeleted(row.type()) && !erased.contains(row);
  }

  /** Whether deleting the row that has a foreign key would leave that key, with nothing to name. */
  public boolean leavesKeyBehind(Association association, LinkEnds link) {
    return association.isForeignKey()
        && isSoft(association.referrer(link))
        && !isSoft(association.referenced(link));
  }
}
