package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.DeleteSteps;
import org.testgraph.internal.store.Reader;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Step.Unlink;
import org.testgraph.internal.store.Store;

/**
 * Orders the deletes of a flush that has rows beyond those of one plan: the application's own
 * removals, and orphans. Their links are read after the flush's updates.
 *
 * @param planned the steps that are still to run, of every plan that has a part in the flush
 */
public record FlushDeletes(Store store, UnlinkWriter writer, Changes planned) {

  /**
   * Returns the steps that take the place of the planned ones.
   *
   * @param rows the rows that a plan has seen to
   * @param others those that the application removed with no plan
   */
  public List<Step> inOrder(Map<Row, OldRow> rows, Set<Row> others) {
    Set<Row> all = new LinkedHashSet<>(rows.keySet());
    all.addAll(others);
    SoftDeletes soft = SoftDeletes.of(store.shortcuts(), planned);
    Set<RowLink> known = new HashSet<>();
    for (Unlink unlink : planned.all(Unlink.class)) {
      unlink.links().forEach(link -> known.add(new RowLink(unlink.association(), link)));
    }
    List<Unlink> byDatabase =
        planned.all(Unlink.class).stream().filter(Unlink::isLeftToDatabase).toList();
    List<Step> steps = new ArrayList<>(planned.all(Step.UnlinkUnmapped.class));
    steps.addAll(planned.all(Step.DeleteUnmapped.class));
    steps.addAll(planned.all(Step.Refresh.class));
    steps.addAll(planned.all(Step.RefreshHolders.class));
    steps.addAll(
        new DeleteSteps(store.schema(), soft, linksTo(all), all::contains, others)
            .of(rows, byDatabase));
    Changes changes = new Changes(steps);
    for (Unlink unlink : changes.all(Unlink.class)) {
      for (LinkEnds link :
          unlink.kind() == Unlink.Kind.STALE ? unlink.links() : List.<LinkEnds>of()) {
        RowLink found = new RowLink(unlink.association(), link);
        if (!writer.isCleaned(found.referrer()) && !known.contains(found)) {
          throw Conflicts.changed(found.referrer().type()); // no plan has seen it, so it is new
        }
      }
    }
    return changes.steps();
  }

  /** Queries every link that leads to one of the rows, but for those from other, hidden rows. */
  private Map<Association, List<LinkEnds>> linksTo(Set<Row> rows) {
    Map<Association, List<LinkEnds>> stored = new LinkedHashMap<>();
    BiConsumer<Association, Reader.Found> add =
        (association, found) -> {
          Stream<LinkEnds> between =
              found.hidden().stream()
                  .filter(link -> rows.contains(link.owner()) && rows.contains(link.target()));
          Stream.concat(found.visible().stream(), between)
              .forEach(link -> Groups.add(stored, association, link));
        };
    for (List<Row> ofType : Row.byType(rows).values()) {
      EntityType type = ofType.get(0).type();
      for (Association referrer : store.schema().referrers(type)) {
        if (referrer.storage() != Storage.INVERSE) {
          add.accept(referrer, store.reader().linksTo(referrer, ofType));
        }
      }
      for (Association association : type.associations()) {
        if (association.storage() == Storage.TARGET_COLUMN) {
          add.accept(association, store.reader().linksFrom(association, ofType));
        }
      }
    }
    return stored;
  }
}
