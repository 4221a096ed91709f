package org.testgraph.internal.persist;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Store;

/** Finds out, in sets, which ids have rows, and gives the managed instances of those rows. */
public final class RowLookup {
  private final Store store;
  private final boolean fresh;
  private final Map<Row, @Nullable Object> answers = new HashMap<>();

  /** With {@code fresh}, rows that are not managed yet are read past the shared cache. */
  public RowLookup(Store store, boolean fresh) {
    this.store = store;
    this.fresh = fresh;
  }

  public boolean knows(Row row) {
    return answers.containsKey(row);
  }

  /** The managed instance of a row that was asked for, or null if there is no such row. */
  public @Nullable Object managed(Row row) {
    return answers.get(row);
  }

  public void ask(Collection<Row> rows) {
    List<Row> unknown = new ArrayList<>();
    for (Row row : rows) {
      if (!knows(row)) {
        Object managed = store.context().find(row);
        answers.put(row, managed);
        if (managed == null) {
          unknown.add(row);
        }
      }
    }
    if (!unknown.isEmpty()) {
      List<Row> found = store.reader().existing(unknown);
      answers.putAll(store.loader().load(found, fresh));
      Map<Row, Row> spellings = store.reader().otherSpellings(unknown, found);
      spellings.forEach((asked, row) -> answers.put(asked, answers.get(row)));
    }
  }

  /**
   * Asks for the unmanaged objects and for all that they lead to, in case the walk goes on. So a
   * chain of assigned ids costs a few queries, and not a query for each link.
   */
  public void askAhead(List<Object> entities) {
    Set<Object> seen = Identity.setOf(entities);
    List<Object> queue = new ArrayList<>(entities);
    List<Row> rows = new ArrayList<>();
    for (int next = 0; next < queue.size(); next++) {
      Object entity = queue.get(next);
      EntityType type = store.model().typeOf(entity);
      Object key = store.context().keyOf(entity);
      if (key != null) {
        rows.add(new Row(type, key));
      }
      boolean mayBeNew = key == null || !type.has(EntityType.Trait.GENERATED_ID);
      if (mayBeNew && queue.size() <= store.model().limit()) {
        for (Association association : type.associations()) {
          for (Object target : association.slot().loadedTargets(entity)) {
            if (store.model().find(target.getClass()) != null
                && !store.context().contains(target)
                && seen.add(target)) {
              queue.add(target);
            }
          }
        }
      }
    }
    ask(rows);
  }
}
