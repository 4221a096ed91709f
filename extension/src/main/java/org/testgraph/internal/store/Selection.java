package org.testgraph.internal.store;

import java.util.List;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;

/**
 * The rows of a set, without some of them.
 *
 * @param without sets of the same hierarchy, whose rows are left out
 * @param singles the rows that are left out because they go by id
 */
public record Selection(RowSet set, List<RowSet> without, List<Row> singles) {
  public static Selection of(RowSet set) {
    return new Selection(set, List.of(), List.of());
  }

  public Selection alsoWithout(List<RowSet> others) {
    return new Selection(set, Groups.concat(without, others), singles);
  }
}
