package org.testgraph.internal.remove;

import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Store;

/**
 * Finds the entities whose rows are also join rows, and so go when those do. They belong in the
 * plan, and must leave the persistence context and the cache.
 */
record EntitiesOnParts(Store store, Verdicts verdicts, SoftDeletes soft) {
  void deleteAlong(EntityType deleted, List<Row> rows) {
    for (EntityType type : store.model().typesOnParts()) {
      if (type.isRemovable()
          && !store.shortcuts().isSoftDeleted(type)
          && !store.shortcuts().isOutOfReach(type)) {
        for (Association own : deleted.associations()) {
          if (own.storage() == Storage.JOIN_TABLE) {
            deleteAlong(type, own, own.tableFromReferrer().owner(), rows);
          }
        }
        for (Association referrer : deleted.referrers()) {
          if (referrer.storage() == Storage.JOIN_TABLE) {
            List<Row> gone = rows.stream().filter(row -> !soft.isSoft(row)).toList();
            deleteAlong(type, referrer, referrer.tableFromReferrer().target(), gone);
          }
        }
      }
    }
  }

  private void deleteAlong(EntityType type, Association via, ForeignKey key, List<Row> rows) {
    if (key.columns().table().is(type.tables().id().table())
        && !store.schema().isInView(via)
        && store.shortcuts().followsKeys(via)) {
      List<Row> stored = rows.stream().filter(Row::isStored).toList();
      List<Row> joinRows = store.reader().alsoEntities(type, key, stored);
      joinRows.forEach(row -> verdicts.deleteAsJoinRow(row, via, stored.get(0)));
    }
  }
}
