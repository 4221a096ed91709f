package org.testgraph.internal.store;

import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;

/**
 * Tells the rows whose deletes may only flag them.
 *
 * @param erased those that are really deleted all the same
 */
public record SoftDeletes(Shortcuts shortcuts, Set<Row> erased) {

  /** Whether the row stays in its table when it is deleted. */
  public boolean isSoft(Row row) {
    return row.isStored() && shortcuts.isSoftDeleted(row.type()) && !erased.contains(row);
  }

  /** Whether deleting the row that has a foreign key would leave that key, with nothing to name. */
  public boolean leavesKeyBehind(Association association, Link link) {
    return association.isForeignKey()
        && isSoft(association.referrer(link))
        && !isSoft(association.referenced(link));
  }
}
