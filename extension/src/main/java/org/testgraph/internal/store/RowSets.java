package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.LinkTable;

/** Reads the rows that conditions name, and tells which rows a condition may write. */
public interface RowSets {
  /** The most ids that a condition may list. A statement can have several such lists. */
  int MOST_IDS = 500;

  /** How many rows of one concrete type a selection has, and the first of them. */
  record Tally(EntityType type, long count, List<Row> first) {
    public static long sum(List<Tally> tallies) {
      return tallies.stream().mapToLong(Tally::count).sum();
    }
  }

  /** Whether the database is known well enough for a condition to read and lock the hierarchy. */
  boolean canName(EntityType hierarchy);

  /** Whether deleting the hierarchy's rows changes no row that a plan could not see. */
  boolean canDelete(EntityType hierarchy);

  /** Whether nulling the foreign key can break no CHECK constraint. */
  boolean canNull(Association key);

  /** Whether one statement may delete rows that refer to each other. */
  boolean checksKeysAtTheEnd();

  /** Whether the database may delete rows of the hierarchy along with others. */
  boolean isCascadedTo(EntityType hierarchy);

  /** Whether any foreign key, join row or entry of the association may name a row of the set. */
  boolean isNamedBy(Association key, RowSet set);

  List<Tally> count(Selection rows);

  /** Locks the rows until the transaction ends, and tells how many there are. */
  long lock(Selection rows);

  /** At most one more than {@code most} of the rows. */
  List<Row> list(Selection rows, int most);

  /** Those of the candidates that are in the set. */
  List<Row> among(RowSet set, Collection<Row> candidates);

  /**
   * At most one more than {@link #MOST_IDS} of the rows that have a link at the owner's end of the
   * table.
   *
   * @param unless a link to a row of these sets does not count
   */
  List<Row> linked(Selection rows, LinkTable links, List<RowSet> unless);

  /** The same for the rows that a foreign key names from where no association does. */
  List<Row> namedFromOutside(Selection rows);
}
