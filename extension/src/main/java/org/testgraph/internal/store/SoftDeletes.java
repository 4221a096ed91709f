package org.testgraph.internal.store;

import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;

/**
 * Tells the rows whose deletes may only flag them.
 *
 * @param erased those that are really deleted all the same
 */
public record SoftDeletes(Shortcuts shortcuts, Set<Row> erased, Set<Rule> rules) {
  /** Gives the rule SET_NULL to these owners' links to rows that are only flagged. */
  public record Rule(EntityType owner, Association association) {}

  /** Whether a link stays as it is stored, because the row that it names is only flagged. */
  public boolean keeps(Association association, LinkEnds link) {
    return isSoft(association.referenced(link))
        && !rules.contains(new Rule(link.owner().type(), association));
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
