package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.store.RowSet;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.RowSets.Tally;
import org.testgraph.internal.store.Selection;
import org.testgraph.internal.store.Store;

/**
 * The sets of rows that a removal takes, found by counting. A set leaves out the rows of the
 * earlier sets of its hierarchy, and is dropped if that leaves none. So where each table names the
 * tenant as well as a parent, each table still has one short condition.
 */
final class DeletedSets {
  /** A condition repeats those of all earlier sets of its hierarchy. */
  static final int MOST_IN_A_HIERARCHY = 8;

  private final RowSets reader;
  private final PlainRows plain;

  /** Each set comes after the set that it refers to. */
  final List<RowSet> all = new ArrayList<>();

  final Map<EntityType, List<RowSet>> byHierarchy = new LinkedHashMap<>();
  private final Map<RowSet, List<Tally>> tallies = new HashMap<>();

  /** For each key, the sets of which it names some row. Most keys of a large model name none. */
  private final Map<Association, List<RowSet>> named = new HashMap<>();

  /**
   * The keys that delete their referrers, and that lead beyond the sets, as in a tree of any depth.
   */
  final Set<Association> unfinished = new HashSet<>();

  DeletedSets(Store store, RemoveRequest request, PlainRows plain) {
    this.reader = store.rowSets();
    this.plain = plain;
    List<EntityType> whole = request.extent().wholeTypes();
    Groups.by(whole, type -> plain.hierarchyOf(type.javaType()))
        .forEach(
            (hierarchy, types) -> {
              if (types.containsAll(plain.typesOf(hierarchy)) && plain.canFind(hierarchy)) {
                add(RowSet.all(hierarchy));
              }
            });
    List<Row> roots = request.roots().stream().filter(Row::isStored).toList();
    Groups.by(roots, row -> plain.hierarchyOf(row.type().javaType()))
        .forEach(
            (hierarchy, rows) -> {
              if (rows.size() <= RowSets.MOST_IDS && plain.canStartFrom(hierarchy)) {
                note(
                    new RowSet(hierarchy, rows, null),
                    List.of(new Tally(hierarchy, rows.size(), List.of())));
              }
            });
    for (int next = 0; next < all.size(); next++) {
      RowSet parent = all.get(next);
      plain.keysTo(parent.type()).forEach(key -> follow(key, parent));
    }
  }

  private void follow(Association key, RowSet parent) {
    if (!reader.isNamedBy(key, parent)) {
      return;
    }
    Groups.add(named, key, parent);
    PlainRows.Verdict verdict = plain.verdictOn(key);
    if (verdict.fate() == PlainRows.Fate.DELETED) {
      EntityType referrer = plain.referrerOf(key);
      if (of(referrer).stream().anyMatch(RowSet::isAll)) {
        return;
      }
      if (parent.reads(referrer)
          || of(referrer).size() == MOST_IN_A_HIERARCHY
          || !add(
              new RowSet(referrer, List.of(), new RowSet.Way(key, verdict.shownAs(), parent)))) {
        unfinished.add(key);
      }
    }
  }

  /** Fails if a row that has the key's value is of a subclass that lacks the key. */
  private boolean add(RowSet set) {
    List<Tally> found = reader.count(new Selection(set, of(set.type()), List.of()));
    RowSet.Way way = set.way();
    if (way != null && !found.stream().allMatch(tally -> way.key().isHeldBy(tally.type()))) {
      return false;
    }
    if (!found.isEmpty()) {
      note(set, found);
    }
    return true;
  }

  private void note(RowSet set, List<Tally> found) {
    all.add(set);
    Groups.add(byHierarchy, set.type(), set);
    tallies.put(set, found);
  }

  List<RowSet> of(EntityType hierarchy) {
    return List.copyOf(byHierarchy.getOrDefault(hierarchy, List.of()));
  }

  List<RowSet> namedBy(Association key) {
    return named.getOrDefault(key, List.of());
  }

  /** The keys that name some row in the hierarchy's sets. */
  List<Association> keysTo(EntityType hierarchy) {
    return plain.keysTo(hierarchy).stream().filter(named::containsKey).toList();
  }

  /** The rows that the set adds to the earlier ones. */
  Selection selection(RowSet set, List<Row> singles) {
    List<RowSet> sets = of(set.type());
    return new Selection(set, sets.subList(0, sets.indexOf(set)), singles);
  }

  List<Tally> talliesOf(RowSet set) {
    return requireNonNull(tallies.get(set));
  }
}
