package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Dependencies;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;

/**
 * Decides the order of the deletes: each row after the rows that refer to it. A cycle is cut by
 * nulling a link first.
 *
 * @param batches rows of one type that can go together, in order
 * @param cuts the links to null before the deletes
 */
record DeleteOrder(List<List<Row>> batches, Map<Association, List<Link>> cuts) {

  private record Key(Association association, Link link) {}

  static DeleteOrder of(Collection<Row> rows, StoredLinks stored) {
    Map<Row, Integer> numbers = new HashMap<>();
    rows.forEach(row -> numbers.put(row, numbers.size()));
    Dependencies<Key> dependencies = new Dependencies<>(numbers.size());
    stored.forEach(
        (association, links) -> {
          if (isForeignKey(association)) {
            boolean cuttable = !association.is(Association.Flag.NOT_NULL_COLUMN);
            for (Link link : links) {
              Integer referrer = numbers.get(referrer(association, link));
              Integer referenced = numbers.get(referenced(association, link));
              if (referrer != null && referenced != null && !referrer.equals(referenced)) {
                dependencies.add(referenced, referrer, new Key(association, link), cuttable);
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
    Map<Association, List<Link>> cuts = new LinkedHashMap<>();
    dependencies
        .cuts()
        .forEach(
            cut -> cuts.computeIfAbsent(cut.association, a -> new ArrayList<>()).add(cut.link));
    return new DeleteOrder(batches, cuts);
  }

  /** Whether the link is a foreign key in an entity's own row. */
  static boolean isForeignKey(Association association) {
    return association.storage() == Storage.COLUMN
        || association.storage() == Storage.TARGET_COLUMN;
  }

  /** The row that has the foreign key. */
  static Row referrer(Association association, Link link) {
    return association.storage() == Storage.TARGET_COLUMN ? link.target() : link.owner();
  }

  /** The row that the foreign key names. */
  static Row referenced(Association association, Link link) {
    return association.storage() == Storage.TARGET_COLUMN ? link.owner() : link.target();
  }
}
