package org.testgraph.internal.remove;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.Plan;
import org.testgraph.RemoveBlockedException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;

/**
 * What a removal does, row by row.
 *
 * @param deleted the rows that go, each after the row that led to it
 * @param unlinked the links to those from rows that stay
 * @param released the members that stay although the row that holds them goes
 * @param shown the links to deleted rows that inverse sides of other rows show
 */
public record RemovePlan(
    Set<Row> deleted,
    Map<Association, List<Link>> unlinked,
    Map<Association, List<Link>> released,
    Map<Association, List<Link>> shown,
    StoredLinks stored,
    Rules rules,
    Plan summary) {

  public RemovePlan orRefuse() {
    if (summary.isBlocked()) {
      throw new RemoveBlockedException(summary);
    }
    return this;
  }
}
