package org.testgraph.internal.sql;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.LinkTable;

/**
 * Makes sure that links are still as a plan saw them, where the provider is to write their rows.
 * Its statements go by id alone, so the links are read again, and locked until the transaction
 * ends.
 */
public record LinkCheck(Model model, Database database) {

  /**
   * Returns the first link that the database no longer has, if there is one.
   *
   * @param expected for each link, whether a null foreign key will do as well
   */
  public @Nullable RowLink findChanged(Map<RowLink, Boolean> expected) {
    for (List<RowLink> links : Groups.by(expected.keySet(), RowLink::association).values()) {
      Association association = links.get(0).association();
      LinkQuery query = new LinkQuery(model, database, association.tableFromReferrer());
      Map<Row, Set<List<String>>> stored = read(query, links);
      for (RowLink link : links) {
        Set<List<String>> keys = stored.get(link.referrer());
        // A row that is gone is for the provider's own write to notice.
        boolean holds =
            keys == null
                ? association.isForeignKey()
                : keys.contains(query.textOf(link.referenced().key()))
                    || (keys.isEmpty()
                        ? expected.getOrDefault(link, false)
                        : isSpeltOtherwise(query, link));
        if (!holds) {
          return link;
        }
      }
    }
    return null;
  }

  private boolean isSpeltOtherwise(LinkQuery query, RowLink link) {
    LinkTable table = query.table();
    Statement sql = new Statement(database, "SELECT 1 FROM " + table.table().sql() + " WHERE ");
    sql.refersTo(table.owner(), List.of(link.referrer()))
        .andStillRefersTo(table.target(), List.of(link.referenced()));
    // The lock is held by now. It is asked for again to read past a transaction's snapshot.
    Database.Locking locking = database.locking();
    return RowFinder.hasText(database, link.referenced().key())
        && !sql.lock(locking.last() ? locking.clause() : "").query(1).isEmpty();
  }

  private static Map<Row, Set<List<String>>> read(LinkQuery query, List<RowLink> links) {
    Map<Row, Set<List<String>>> stored = new HashMap<>();
    List<Row> referrers = links.stream().map(RowLink::referrer).distinct().toList();
    for (List<Row> chunk : Statement.chunks(referrers)) {
      for (LinkQuery.Result result : query.read(chunk, 0, true)) {
        Set<List<String>> keys = stored.computeIfAbsent(result.near(), row -> new HashSet<>());
        if (result.farKey() != null) {
          keys.add(query.textOf(result.farKey()));
        }
      }
    }
    return stored;
  }
}
