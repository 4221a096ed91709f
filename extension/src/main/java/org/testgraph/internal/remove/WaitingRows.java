package org.testgraph.internal.remove;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Shortcuts;

/**
 * Finds the deletes that cannot come before the provider's inserts and updates: a link that cannot
 * be nulled for a moment still leads to their rows.
 */
final class WaitingRows {
  private WaitingRows() {}

  static Set<Row> of(Shortcuts shortcuts, RemovePlan plan) {
    Map<Row, List<Row>> refersTo = new HashMap<>();
    Deque<Row> queue = new ArrayDeque<>();
    for (Map.Entry<Association, List<LinkEnds>> stored : plan.stored().entrySet()) {
      Association association = stored.getKey();
      for (LinkEnds link : stored.getValue()) {
        Row referrer = association.referrer(link);
        Groups.add(refersTo, referrer, association.referenced(link));
        boolean stays =
            !plan.deleted().containsKey(referrer) || plan.soft().leavesKeyBehind(association, link);
        if (stays
            && !plan.soft().keeps(association, link)
            && !canTakeOutAhead(shortcuts, plan.schema(), association, referrer)) {
          queue.add(association.referenced(link));
        }
      }
    }
    if (!plan.outside().writesNothing()) {
      queue.addAll(
          plan.deleted().keySet()); // an update may be what takes out an element that names one
    }
    Set<Row> waiting = new HashSet<>();
    while (!queue.isEmpty()) {
      Row row = queue.poll();
      if (plan.deleted().containsKey(row) && waiting.add(row)) {
        queue.addAll(refersTo.getOrDefault(row, List.of()));
      }
    }
    return waiting;
  }

  private static boolean canTakeOutAhead(
      Shortcuts shortcuts, Schema schema, Association association, Row referrer) {
    return association.storage() != Storage.ENTRY
        && association.plainKey() == null
        && !schema.refusesNull(association)
        && shortcuts.canWriteById(association)
        && (!association.isForeignKey() || shortcuts.canNullAhead(referrer.type()));
  }
}
