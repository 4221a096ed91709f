package org.testgraph.internal.remove;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.Plan;
import org.testgraph.RemoveBlockedException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;

/**
 * What a removal does, row by row.
 *
 * @param deleted the rows that go, each after the row that led to it
 * @param causes for a deleted row, the stored link that put it in the plan
 * @param unlinked the links to deleted rows from rows that stay
 * @param released the members that stay although the row that holds them goes
 * @param shown the links to deleted rows that inverse sides of other rows show
 * @param stillLinked the rows that keep their links to soft-deleted rows
 * @param unflushed the links among {@code unlinked} that the database may not have yet
 * @param unshown the stored links that their owners' managed objects are too stale to show
 */
public record RemovePlan(
    RemoveRequest request,
    Set<Row> deleted,
    Map<Row, StoredLink> causes,
    Map<Association, List<Link>> unlinked,
    Map<Association, List<Link>> released,
    Map<Association, List<Link>> shown,
    Set<Row> stillLinked,
    Set<StoredLink> unflushed,
    Set<StoredLink> unshown,
    StoredLinks stored,
    Plan summary) {
  public RemovePlan orRefuse() {
    if (summary.isBlocked()) {
      throw new RemoveBlockedException(summary);
    }
    return this;
  }
}
