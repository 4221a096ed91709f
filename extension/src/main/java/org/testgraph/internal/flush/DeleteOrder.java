package org.testgraph.internal.flush;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Dependencies;
import org.testgraph.internal.model.support.Dependencies.Cut;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.Delete.By;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Step.Unlink;
import org.testgraph.internal.store.Step.Unlink.Kind;

/**
 * Puts deletes in order: first the links that lead to the rows, then the rows' parts, then each row
 * after the rows that refer to it. A cycle is cut by nulling a link.
 *
 * @param stored the links that the database has to the rows
 * @param goes tells whether a row is deleted, by these steps or by others
 * @param others rows to delete as the provider would, with their parts, but in their turn
 */
public record DeleteOrder(
    Schema schema,
    SoftDeletes soft,
    Map<Association, List<LinkEnds>> stored,
    Predicate<Row> goes,
    Set<Row> others) {

  /** What a plan adds to the order of its deletes. */
  public record Given(
      List<Step.CheckReferrers> checks,
      Deletes.Unmapped outside,
      List<Unlink> unlinks,
      Deletes.Facts facts) {}

  /** The steps for these rows, with those of the given unlinks that lead to them. */
  public Deletes of(Map<Row, OldRow> rows, Given given) {
    List<Row> outdated = new ArrayList<>(given.facts.outdated());
    Deletes steps =
        new Deletes(
            given.checks,
            given.outside,
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new Deletes.Facts(given.facts.cleanUp(), soft.rules(), outdated, given.facts.shown()));
    for (Unlink unlink : given.unlinks) {
      List<LinkEnds> links =
          unlink.links().stream().filter(link -> rows.containsKey(unlink.goes(link))).toList();
      if (!links.isEmpty()) {
        steps
            .unlinks()
            .add(new Unlink(unlink.association(), links, unlink.kind(), unlink.unflushed()));
      }
      if (unlink.isLeftToDatabase()) {
        links.forEach(link -> outdated.add(unlink.stays(link)));
      }
    }
    stored.forEach(
        (association, links) ->
            unlinkTheRest(association, links, rows.keySet(), given.unlinks, steps));
    Row.byType(rows.values().stream().filter(this::hasPartsToDelete).map(OldRow::row).toList())
        .forEach((type, ofType) -> steps.parts().add(partsOf(type, ofType)));
    List<OldRow> all = new ArrayList<>(rows.values());
    others.forEach(row -> all.add(new OldRow(row)));
    deleteInOrder(all, steps);
    return steps;
  }

  /** The parts of a row that the database's cascade takes are left to it, unless they block. */
  private boolean hasPartsToDelete(OldRow each) {
    return each.row().isStored()
        && (!each.byDatabase()
            || each.row().type().tables().parts().values().stream().anyMatch(schema::mustGoFirst));
  }

  private void unlinkTheRest(
      Association association,
      List<LinkEnds> links,
      Set<Row> rows,
      List<Unlink> planned,
      Deletes steps) {
    if (!links.isEmpty() && schema.isInView(association)) {
      links.stream()
          .map(association::referrer)
          .filter(goes.negate())
          .forEach(steps.facts().outdated()::add);
      return;
    }
    boolean inTarget = association.storage() == Storage.TARGET_COLUMN;
    Set<LinkEnds> known =
        planned.stream()
            .filter(unlink -> unlink.association().equals(association))
            .filter(unlink -> unlink.targetStays() == inTarget)
            .flatMap(unlink -> unlink.links().stream())
            .collect(Collectors.toSet());
    Map<Kind, List<LinkEnds>> byKind = new EnumMap<>(Kind.class);
    for (LinkEnds link : links) {
      Row referrer = association.referrer(link);
      if (!rows.contains(association.referenced(link))
          || soft.keeps(association, link)
          || known.contains(link)) {
        continue;
      }
      if (!goes.test(referrer) || soft.leavesKeyBehind(association, link)) {
        Groups.add(byKind, Kind.STALE, link);
      } else if (association.storage() == Storage.ENTRY
          || (!association.isForeignKey() && !rows.contains(referrer))) {
        Groups.add(byKind, Kind.BOTH_GO, link);
      }
    }
    byKind.forEach(
        (kind, rest) -> steps.unlinks().add(new Unlink(association, rest, kind, Set.of())));
    if (inTarget) {
      Stream<LinkEnds> lost =
          links.stream()
              .filter(link -> rows.contains(link.target()) && !soft.isSoft(link.target()));
      lost.map(LinkEnds::owner).filter(goes.negate()).forEach(steps.raisedVersions()::add);
    }
  }

  /**
   * Map keys are cleared whether or not a link was found, because a key can stay in the row of a
   * value that has left its map.
   */
  private Step.DeleteParts partsOf(EntityType type, List<Row> rows) {
    List<Step.ClearMapKeys> mapKeys = new ArrayList<>();
    for (Association each : type.referrers()) {
      if (each.storage() == Storage.ENTRY && !each.tableFromReferrer().nullable().isEmpty()) {
        mapKeys.add(
            new Step.ClearMapKeys(each, rows.stream().filter(row -> !soft.isSoft(row)).toList()));
      }
    }
    return new Step.DeleteParts(type, rows, mapKeys);
  }

  private void deleteInOrder(List<OldRow> rows, Deletes steps) {
    if (stored.isEmpty()) {
      deleteLevel(rows, Set.of(), steps);
      return;
    }
    Map<Row, Integer> numbers = new HashMap<>();
    rows.forEach(each -> numbers.put(each.row(), numbers.size()));
    Dependencies<RowLink> dependencies = new Dependencies<>(rows.size());
    for (Association association :
        stored.keySet().stream().filter(Association::isForeignKey).toList()) {
      for (LinkEnds link : stored.getOrDefault(association, List.of())) {
        Integer referrer = numbers.get(association.referrer(link));
        Integer referenced = numbers.get(association.referenced(link));
        if (referrer != null
            && referenced != null
            && (!referrer.equals(referenced) || schema.minds(association))) {
          dependencies.add(referenced, referrer, new RowLink(association, link), cut(association));
        }
      }
    }
    // Only deferred constraints let a cycle of NOT NULL links in, and they let it out in any order.
    int[] levels = dependencies.levels(cycle -> {});
    Stream<RowLink> cuts =
        dependencies.cuts().stream()
            .distinct()
            .filter(cut -> !schema.nullable(cut.association()).isEmpty());
    steps
        .cuts()
        .addAll(
            Unlink.of(cuts.filter(cut -> !soft.isSoft(cut.referenced())).toList(), Kind.BOTH_GO));

    Set<Row> cascading =
        rows.stream().anyMatch(OldRow::byDatabase) ? takenInTime(dependencies.cuts()) : Set.of();
    Map<Integer, List<OldRow>> byLevel = new TreeMap<>();
    for (int number = 0; number < levels.length; number++) {
      Groups.add(byLevel, levels[number], rows.get(number));
    }
    byLevel.values().forEach(level -> deleteLevel(level, cascading, steps));
  }

  /** Adds the deletes of rows that do not wait for each other. */
  private void deleteLevel(List<OldRow> rows, Set<Row> cascading, Deletes steps) {
    for (List<OldRow> batch :
        Groups.by(rows, each -> List.of(each.row().type(), by(each, cascading))).values()) {
      OldRow first = batch.get(0);
      List<Row> erased = batch.stream().map(OldRow::row).filter(soft.erased()::contains).toList();
      steps.batches().add(new Step.Delete(first.row().type(), batch, by(first, cascading), erased));
    }
  }

  private static By by(OldRow row, Set<Row> cascading) {
    if (row.isHeard()) {
      return By.APPLICATION;
    }
    return row.byDatabase()
            && cascading.contains(row.row())
            && row.row().type().tables().ids().size() == 1
        ? By.DATABASE
        : By.SQL;
  }

  /** The rows whose every key to a deleted row cascades, so that their waiting holds nothing up. */
  private Set<Row> takenInTime(List<RowLink> cuts) {
    Set<Row> taken = new HashSet<>();
    Set<Row> early =
        cuts.stream().map(RowLink::referrer).collect(Collectors.toCollection(HashSet::new));
    for (Association association :
        stored.keySet().stream().filter(Association::isForeignKey).toList()) {
      KeyConstraint constraint = schema.constraint(association);
      boolean cascades = constraint != null && constraint.onDelete() == OnDelete.CASCADE;
      for (LinkEnds link : stored.getOrDefault(association, List.of())) {
        if (!soft.isSoft(association.referenced(link)) && !link.owner().equals(link.target())) {
          (cascades ? taken : early).add(association.referrer(link));
        }
      }
    }
    taken.removeAll(early);
    return taken;
  }

  /** A link on a shared id holds nothing up if the constraint runs the other way. */
  private Cut cut(Association association) {
    if (!schema.refusesNull(association)) {
      return Cut.FREELY;
    }
    boolean unconstrained =
        association.is(Flag.SHARES_ID) && schema.constraint(association) == null;
    return unconstrained || !schema.nullable(association).isEmpty() ? Cut.IF_NO_OTHER : Cut.NEVER;
  }
}
