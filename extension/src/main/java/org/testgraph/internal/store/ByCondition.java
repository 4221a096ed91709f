package org.testgraph.internal.store;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Groups;

/**
 * The part of a large removal that goes by conditions, in the order of its phases. It comes before
 * all other writes, so no row that goes by id refers to a row that it deletes.
 *
 * @param unlinks the rows that stay, and lose the foreign key of their set
 * @param cuts the foreign keys that are nulled in deleted rows, because they close a cycle
 * @param deletes each comes after the deletes of the rows that refer to its rows
 * @param outdated the hierarchies of which no cache must keep a row
 */
public record ByCondition(
    List<Write> unlinks, List<Cut> cuts, List<Write> deletes, Set<EntityType> outdated) {
  public static final ByCondition NONE = new ByCondition(List.of(), List.of(), List.of(), Set.of());

  /** A foreign key to null in the rows. */
  public record Cut(Selection rows, Association key) {}

  /** One statement's rows. Their counts are the plan's at first, and then those of the write. */
  public static final class Write {
    public final Selection rows;

    /** For an unlink, the sets of the earlier unlinks in the same table. */
    public final List<RowSet> earlier;

    /** The rows that no earlier write has. */
    public List<RowSets.Tally> fresh;

    /** Those, and the rows that an earlier write unlinks by another association. */
    public List<RowSets.Tally> shown;

    public Write(
        Selection rows,
        List<RowSet> earlier,
        List<RowSets.Tally> fresh,
        List<RowSets.Tally> shown) {
      this.rows = rows;
      this.earlier = earlier;
      this.fresh = fresh;
      this.shown = shown;
    }

    public RowSet.Way way() {
      return requireNonNull(rows.set().way());
    }
  }

  /** How many distinct rows the writes change or delete. */
  public long count() {
    return RowSets.Tally.sum(Groups.flat(Groups.concat(unlinks, deletes), write -> write.fresh));
  }
}
