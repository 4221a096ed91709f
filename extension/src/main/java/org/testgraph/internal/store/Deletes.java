package org.testgraph.internal.store;

import static org.testgraph.internal.model.support.Groups.flat;

import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;

/**
 * The steps that delete rows, in the order of their phases.
 *
 * @param outside what happens to the rows that no association leads to
 * @param raisedVersions the holders that lose a member; their versions go up unless the provider
 *     updates them
 * @param cuts the links that are nulled because they close a cycle
 * @param batches the deletes themselves, each after those of the rows that refer to its rows
 * @param facts what the steps need to know, and what is to be read anew after them
 */
public record Deletes(
    List<Step.CheckReferrers> checks,
    Unmapped outside,
    List<Step.Unlink> unlinks,
    List<Row> raisedVersions,
    List<Step.DeleteParts> parts,
    List<Step.Unlink> cuts,
    List<Step.Delete> batches,
    Facts facts) {
  public static final Deletes NONE =
      new Deletes(
          List.of(),
          Unmapped.NONE,
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          List.of(),
          Facts.NONE);

  /**
   * Whether the deletes are a fixture's clean-up, whose rows go even if a callback throws or a
   * listener objects.
   */
  public enum CleanUp {
    NO,
    YES,
    /** Links, too, are taken out by SQL where a callback would hear of them. */
    UNHEARD
  }

  /**
   * What is no step of its own.
   *
   * @param flaggedRules the links that are nulled although the rows that they name are only flagged
   * @param outdated the rows that change, or go, with no write of their own
   * @param shown the links to deleted rows that inverse sides show; a callback may load those sides
   *     during the flush
   */
  public record Facts(
      CleanUp cleanUp,
      Set<SoftDeletes.Rule> flaggedRules,
      List<Row> outdated,
      List<RowLink> shown) {
    public static final Facts NONE = new Facts(CleanUp.NO, Set.of(), List.of(), List.of());
  }

  /**
   * The changes to rows that refer to a deleted row by a key that no association maps.
   *
   * @param outdated the entities that the database's cascade reaches through such rows
   */
  public record Unmapped(
      List<Step.UnlinkUnmapped> unlinks,
      List<Step.DeleteUnmapped> deletes,
      List<Row> outdated,
      List<Changes.Blocker> blockers) {
    public static final Unmapped NONE = new Unmapped(List.of(), List.of(), List.of(), List.of());

    public boolean writesNothing() {
      return unlinks.isEmpty() && deletes.isEmpty() && outdated.isEmpty();
    }
  }

  /**
   * The steps of several plans, phase by phase. The result is only for reading, because its deletes
   * need not be in an order that the database accepts.
   */
  public static Deletes joined(List<Deletes> all) {
    return new Deletes(
        flat(all, Deletes::checks),
        new Unmapped(
            flat(all, each -> each.outside.unlinks),
            flat(all, each -> each.outside.deletes),
            flat(all, each -> each.outside.outdated),
            List.of()),
        flat(all, Deletes::unlinks),
        flat(all, Deletes::raisedVersions),
        flat(all, Deletes::parts),
        flat(all, Deletes::cuts),
        flat(all, Deletes::batches),
        new Facts(
            Collections.max(flat(all, each -> List.of(each.facts.cleanUp))),
            Set.copyOf(flat(all, each -> each.facts.flaggedRules)),
            flat(all, each -> each.facts.outdated),
            flat(all, each -> each.facts.shown)));
  }

  public Deletes and(Deletes more) {
    return equals(NONE) ? more : more.equals(NONE) ? this : joined(List.of(this, more));
  }

  public List<Step.OldRow> rows() {
    return flat(batches, Step.Delete::rows);
  }

  public SoftDeletes soft(Shortcuts shortcuts) {
    return new SoftDeletes(
        shortcuts, new HashSet<>(flat(batches, Step.Delete::erased)), facts.flaggedRules);
  }
}
