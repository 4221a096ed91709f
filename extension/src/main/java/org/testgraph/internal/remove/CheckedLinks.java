package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.store.Store;

/** Finds the links that may be null, but that a CHECK constraint does not let their rows lose. */
final class CheckedLinks {
  private final Store store;

  /** The links that each row loses so far. A CHECK may allow the loss of either, but not both. */
  private final Map<Row, List<Association>> lost = new HashMap<>();

  /** Only a purge can cure such a link, so other removals leave most CHECKs to the database. */
  private final boolean purges;

  CheckedLinks(Store store, boolean purges) {
    this.purges = purges;
    this.store = store;
  }

  /** The referrers that cannot lose their links, and that no trigger or callback might mend. */
  Set<Row> referrersThatNeed(Association association, EntityType deleted, List<LinkEnds> links) {
    if (links.isEmpty()
        || association.storage() != Storage.COLUMN
        || !store.schema().canBeUnlinked(association)
        || !store.schema().hasChecks(association)
        || store.schema().hasDeleteTrigger(deleted)) {
      return Set.of();
    }
    Table table = association.tableFromReferrer().table();
    List<Row> referrers = links.stream().map(LinkEnds::owner).filter(Row::isStored).toList();
    Set<Row> failing = new HashSet<>();
    for (List<Row> rows : Row.byType(referrers).values()) {
      if (!store.listening().hasPreUpdate(rows.get(0).type())) {
        rows.forEach(row -> Groups.add(lost, row, association));
        Map<List<Association>, List<Row>> byKeys = Groups.by(rows, row -> lostIn(table, row));
        byKeys.forEach(
            (keys, alike) -> failing.addAll(store.reader().failingChecks(keys, alike, !purges)));
      }
    }
    return failing;
  }

  private List<Association> lostIn(Table table, Row row) {
    return requireNonNull(lost.get(row)).stream()
        .filter(each -> each.tableFromReferrer().table().is(table))
        .toList();
  }
}
