package org.testgraph.internal.remove;

import java.util.Set;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/** The rules for rows whose delete may only flag them. */
record SoftDeletes(Store store, Rules rules, Set<Row> erased) {
  SoftDeletes(Store store, RemoveRequest request) {
    this(store, request.rules(), request.erased());
  }

  /** Whether the row stays in its table when it is deleted. */
  boolean isSoft(Row row) {
    return row.isStored() && store.shortcuts().isSoftDeleted(row.type()) && !erased.contains(row);
  }

  /** Whether a link stays as it is stored, although the row that it names is deleted. */
  boolean keeps(Association association, Link link) {
    return isSoft(association.referenced(link))
        && (association.storage() == Storage.TARGET_COLUMN
            || rules.find(link.owner().type(), association) != RemoveAction.SET_NULL);
  }

  /** Whether deleting the row that has a foreign key would leave that key, with nothing to name. */
  boolean leavesKeyBehind(Association association, Link link) {
    return association.isForeignKey()
        && isSoft(association.referrer(link))
        && !isSoft(association.referenced(link));
  }
}
