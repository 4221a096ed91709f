package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Dependencies;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;

/**
 * Decides the order of the deletes: each row after the rows that refer to it. A cycle is cut by
 * nulling a link first.
 *
 * @param batches rows of one type that can go together, in order
 * @param cuts the links to null before the deletes
 */
record DeleteOrder(List<List<Row>> batches, List<StoredLink> cuts) {

  static DeleteOrder of(Collection<Row> rows, StoredLinks stored) {
    Map<Row, Integer> numbers = new HashMap<>();
    rows.forEach(row -> numbers.put(row, numbers.size()));
    Dependencies<StoredLink> dependencies = new Dependencies<>(numbers.size());
    stored.forEach(
        (association, links) -> {
          if (association.isForeignKey()) {
            boolean cuttable = !association.is(Association.Flag.NOT_NULL_COLUMN);
            for (Link link : links) {
              Integer referrer = numbers.get(association.referrer(link));
              Integer referenced = numbers.get(association.referenced(link));
              if (referrer != null && referenced != null && !referrer.equals(referenced)) {
                dependencies.add(referenced, referrer, new StoredLink(association, link), cuttable);
              }
            }
          }
        });
    // Only deferred constraints let a cycle of NOT NULL links in, and they let it out in any order.
    int[] levels = dependencies.levels(cycle -> {});
    Map<Integer, List<Row>> byLevel = new TreeMap<>();
    int number = 0;
    for (Row row : rows) {
      byLevel.computeIfAbsent(levels[number++], level -> new ArrayList<>()).add(row);
    }
    List<List<Row>> batches = new ArrayList<>();
    byLevel.values().forEach(level -> batches.addAll(Row.byType(level).values()));
    return new DeleteOrder(batches, dependencies.cuts().stream().distinct().toList());
  }
}
