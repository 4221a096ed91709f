package org.testgraph.internal.eclipselink;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Context;

/**
 * Makes sure that links are still as a plan saw them, where the provider is to write their rows.
 * Its statements go by id alone, so the links are read again, and locked until the transaction
 * ends.
 */
record LinkCheck(UnitMapping mapping, UnitOfWorkImpl uow, Context context) {
  /** For each link, {@code expected} tells whether a null foreign key will do as well. */
  void run(Map<StoredLink, Boolean> expected) {
    if (expected.isEmpty()) {
      return;
    }
    if (!uow.wasTransactionBegunPrematurely()) {
      uow.beginEarlyTransaction();
    }
    StoredLink.byAssociation(expected.keySet())
        .forEach(
            (association, links) -> {
              Map<Row, Set<List<String>>> stored = read(association, links);
              for (Link link : links) {
                Set<List<String>> keys = stored.get(association.referrer(link));
                // A row that is gone is for the provider's own write to notice.
                boolean holds =
                    keys == null
                        ? association.isForeignKey()
                        : keys.contains(LinkQuery.loosely(association.referenced(link).key()))
                            || (keys.isEmpty()
                                && expected.getOrDefault(new StoredLink(association, link), false));
                if (!holds) {
                  // The stale link may have come from the cache, and would come from there again.
                  SharedCache.invalidateCommitted(
                      mapping, uow, List.of(link.owner(), link.target()));
                  throw Conflicts.relinked(association, context.describe(link.owner()));
                }
              }
            });
  }

  private Map<Row, Set<List<String>>> read(Association association, List<Link> links) {
    LinkTable table = mapping.tableFromReferrer(association);
    LinkQuery query = new LinkQuery(uow, table.table(), table.owner(), table.target());
    Map<Row, Set<List<String>>> stored = new HashMap<>();
    Sql.inChunks(
        links.stream().map(association::referrer).distinct().toList(),
        chunk -> {
          for (LinkQuery.Result result : query.lock(chunk)) {
            Set<List<String>> keys = stored.computeIfAbsent(result.near(), row -> new HashSet<>());
            if (result.farKey() != null) {
              keys.add(LinkQuery.loosely(result.farKey()));
            }
          }
        });
    return stored;
  }
}
