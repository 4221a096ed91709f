package org.testgraph.internal.flush;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Step.Unlink;
import org.testgraph.internal.store.Store;

/**
 * Orders the deletes of a flush that has rows beyond those of one plan: the application's own
 * removals, and orphans. Their links are read after the flush's updates.
 *
 * @param isCleaned tells whether a planner has seen to the managed object of a row
 * @param planned the steps that are still to run, of every plan that has a part in the flush
 */
public record FlushDeletes(Store store, Predicate<Row> isCleaned, Deletes planned) {

  /**
   * Returns the steps that take the place of the planned ones.
   *
   * @param rows the rows that a plan has seen to
   * @param others those that the application removed with no plan
   */
  public Deletes inOrder(Map<Row, OldRow> rows, Set<Row> others) {
    Set<Row> all = new LinkedHashSet<>(rows.keySet());
    all.addAll(others);
    Deletes.Facts facts =
        new Deletes.Facts(
            Deletes.CleanUp.NO, Set.of(), planned.facts().outdated(), planned.facts().shown());
    List<Unlink> left = planned.unlinks().stream().filter(Unlink::isLeftToDatabase).toList();
    SoftDeletes soft = planned.soft(store.shortcuts());
    Deletes deletes =
        new DeleteOrder(store.schema(), soft, linksTo(all), all::contains, others)
            .of(rows, new DeleteOrder.Given(List.of(), planned.outside(), left, facts));
    Set<RowLink> known =
        Stream.concat(planned.unlinks().stream(), planned.cuts().stream())
            .flatMap(Unlink::rowLinks)
            .collect(Collectors.toSet());
    for (RowLink stale :
        deletes.unlinks().stream()
            .filter(unlink -> unlink.kind() == Unlink.Kind.STALE)
            .flatMap(Unlink::rowLinks)
            .toList()) {
      if (!isCleaned.test(stale.referrer()) && !known.contains(stale)) {
        throw Conflicts.changed(stale.referrer().type()); // no plan has seen the link, so it is new
      }
    }
    return deletes;
  }

  /** Queries every link that leads to one of the rows, but for those from other, hidden rows. */
  private Map<Association, List<LinkEnds>> linksTo(Set<Row> rows) {
    Map<Association, List<LinkEnds>> stored = new LinkedHashMap<>();
    BiConsumer<Association, LinkReader.Found> add =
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
