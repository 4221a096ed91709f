package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Dependencies;
import org.testgraph.internal.model.support.Dependencies.Cut;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.remove.PlainRows.Fate;
import org.testgraph.internal.store.ByCondition;
import org.testgraph.internal.store.ByCondition.Write;
import org.testgraph.internal.store.RowSet;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.RowSets.Tally;
import org.testgraph.internal.store.Selection;
import org.testgraph.internal.store.Store;

/** Chooses the sets that conditions delete and unlink, and puts those writes in order. */
final class SetWrites {
  private final Store store;
  private final RowSets reader;
  private final PlainRows plain;
  private final DeletedSets sets;

  /** The hierarchies whose sets are deleted by conditions, each before those that it refers to. */
  final List<EntityType> deleted = new ArrayList<>();

  /** For each hierarchy, the sets of rows that lose a key if they stay. */
  private final Map<EntityType, List<RowSet>> unlinked = new LinkedHashMap<>();

  private final Map<RowSet, List<Tally>> tallies = new HashMap<>();
  private final List<Association> cuts = new ArrayList<>();

  private final Set<Association> covered = new HashSet<>();

  /** No condition is to write the hierarchies that are {@code byId}. */
  SetWrites(Store store, PlainRows plain, DeletedSets sets, Set<EntityType> byId) {
    this.store = store;
    this.reader = store.rowSets();
    this.plain = plain;
    this.sets = sets;
    sets.byHierarchy.keySet().stream()
        .filter(each -> !byId.contains(each) && !found(each).isEmpty() && plain.canDelete(each))
        .forEach(deleted::add);
    order();
    for (EntityType hierarchy : sets.byHierarchy.keySet()) {
      for (Association key : sets.keysTo(hierarchy)) {
        Fate fate = plain.verdictOn(key).fate();
        EntityType referrer = plain.referrerOf(key);
        // A row that goes by id must still find the rows that it refers to.
        boolean isWhole = deleted.contains(referrer) || found(referrer).isEmpty();
        if (isWhole && fate == Fate.UNLINKED && !byId.contains(referrer)) {
          unlink(key);
          covered.add(key);
        } else if (isWhole && fate == Fate.DELETED && !sets.unfinished.contains(key)) {
          covered.add(key);
        }
      }
    }
  }

  /** Whether the writes see to every link by which the key names a row of a set. */
  boolean cover(Association key) {
    return covered.contains(key) || sets.namedBy(key).isEmpty();
  }

  /** The hierarchy's sets, but for the rows that the call was given. */
  List<RowSet> found(EntityType hierarchy) {
    return sets.of(hierarchy).stream().filter(set -> set.given().isEmpty()).toList();
  }

  List<RowSet> unlinkedIn(EntityType hierarchy) {
    return unlinked.getOrDefault(hierarchy, List.of());
  }

  Set<EntityType> written() {
    Set<EntityType> all = new LinkedHashSet<>(deleted);
    all.addAll(unlinked.keySet());
    return all;
  }

  private void unlink(Association key) {
    EntityType referrer = plain.referrerOf(key);
    for (RowSet parent : sets.namedBy(key)) {
      RowSet set = new RowSet(referrer, List.of(), new RowSet.Way(key, key, parent));
      List<Tally> found = reader.count(staying(set, List.of()));
      if (!found.isEmpty()) {
        if (!plain.canUnlink(key)
            || unlinkedIn(referrer).size() == 2 * DeletedSets.MOST_IN_A_HIERARCHY
            || !found.stream().allMatch(tally -> key.isHeldBy(tally.type()))) {
          throw new NeedsIds(referrer);
        }
        Groups.add(unlinked, referrer, set);
        tallies.put(set, found);
      }
    }
  }

  /** The rows of the set that no delete takes, and that no earlier unlink of the same key has. */
  private Selection staying(RowSet set, List<Row> singles) {
    Association key = requireNonNull(set.way()).key();
    List<RowSet> earlier =
        earlierThan(set).stream()
            .filter(other -> requireNonNull(other.way()).key().equals(key))
            .toList();
    return new Selection(set, Groups.concat(sets.of(set.type()), earlier), singles);
  }

  private List<RowSet> earlierThan(RowSet unlink) {
    return unlinkedIn(unlink.type()).stream().takeWhile(other -> !other.equals(unlink)).toList();
  }

  /** A cycle is cut at a key that may be null, and that no condition reads. */
  private void order() {
    Set<Association> read =
        sets.all.stream()
            .flatMap(set -> Stream.ofNullable(set.way()))
            .map(RowSet.Way::key)
            .collect(Collectors.toSet());
    Dependencies<Association> dependencies = new Dependencies<>(deleted.size());
    for (EntityType named : deleted) {
      for (Association key : sets.keysTo(named)) {
        EntityType referrer = plain.referrerOf(key);
        boolean isOneStatement =
            referrer == named
                && found(named).size() == 1
                && reader.checksKeysAtTheEnd()
                && plain.typesOf(named).stream().allMatch(type -> type.tables().ids().size() == 1);
        if (key.isForeignKey()
            && deleted.contains(referrer)
            && !isOneStatement
            && (read.contains(key) || store.schema().constraint(key) != null)) {
          dependencies.add(
              deleted.indexOf(named),
              deleted.indexOf(referrer),
              key,
              !read.contains(key) && plain.canNull(key) ? Cut.FREELY : Cut.NEVER);
        }
      }
    }
    int[] levels =
        dependencies.levels(
            cycle -> {
              throw new NeedsIds(plain.referrerOf(cycle.get(0)));
            });
    cuts.addAll(dependencies.cuts());
    List<EntityType> unordered = List.copyOf(deleted);
    deleted.sort(Comparator.comparingInt(hierarchy -> levels[unordered.indexOf(hierarchy)]));
  }

  /** The writes, without the rows that go by id. */
  ByCondition steps(SingleRows singles) {
    ByCondition steps =
        new ByCondition(
            new ArrayList<>(),
            new ArrayList<>(),
            new ArrayList<>(),
            new LinkedHashSet<>(unlinked.keySet()));
    for (RowSet set : Groups.flat(unlinked.values(), each -> each)) {
      Selection rows = staying(set, singles.of(set.type()));
      List<RowSet> earlier =
          earlierThan(set).stream().filter(other -> !rows.without().contains(other)).toList();
      List<Tally> shown =
          singles.areInSetsOf(set.type()) ? reader.count(rows) : requireNonNull(tallies.get(set));
      steps
          .unlinks()
          .add(
              new Write(
                  rows,
                  earlier,
                  earlier.isEmpty() ? shown : reader.count(rows.alsoWithout(earlier)),
                  shown));
    }
    for (Association key : cuts) {
      EntityType referrer = plain.referrerOf(key);
      found(referrer)
          .forEach(
              set ->
                  steps
                      .cuts()
                      .add(
                          new ByCondition.Cut(
                              new Selection(set, List.of(), singles.of(referrer)), key)));
    }
    for (EntityType hierarchy : deleted) {
      steps.outdated().addAll(plain.showing(hierarchy));
      for (RowSet set : found(hierarchy)) {
        Selection rows = sets.selection(set, singles.of(hierarchy));
        List<Tally> counted =
            singles.areInSetsOf(hierarchy) ? reader.count(rows) : sets.talliesOf(set);
        steps.deletes().add(new Write(rows, List.of(), counted, counted));
      }
    }
    return steps;
  }

  /**
   * The sets that must not change once the writes have begun. That is each set but those whose rows
   * one statement deletes, and that have nothing else to do with the removal.
   */
  List<RowSet> toLock() {
    Set<EntityType> relied = new HashSet<>();
    Stream.concat(
            deleted.stream().flatMap(each -> found(each).stream()),
            unlinked.values().stream().flatMap(List::stream))
        .flatMap(set -> set.ancestors().stream())
        .forEach(set -> relied.add(set.type()));
    List<EntityType> referrers =
        sets.byHierarchy.keySet().stream()
            .flatMap(each -> sets.keysTo(each).stream())
            .map(plain::referrerOf)
            .toList();
    for (EntityType hierarchy : deleted) {
      if (Collections.frequency(referrers, hierarchy) > 1
          || !plain.linksThatReachOut(hierarchy).isEmpty()
          || plain.typesOf(hierarchy).stream()
              .anyMatch(
                  type ->
                      type.tables().ids().size() > 1
                          || !type.tables().parts().isEmpty()
                          || !store.schema().databaseCascades(type).isEmpty())) {
        relied.add(hierarchy);
      }
    }
    cuts.forEach(key -> relied.add(plain.referrerOf(key)));
    return sets.all.stream().filter(set -> relied.contains(set.type())).toList();
  }
}
