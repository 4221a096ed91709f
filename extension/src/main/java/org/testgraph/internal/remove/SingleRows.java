package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.LinkTable;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.RowSet;
import org.testgraph.internal.store.RowSets;
import org.testgraph.internal.store.RowSets.Tally;
import org.testgraph.internal.store.Selection;
import org.testgraph.internal.store.Store;

/**
 * The rows of a large removal that go by id although they are in a set: those that have objects,
 * those with a link that no condition covers, and all that these refer to. As a reader it shows
 * {@link RemovePlanner} the database without the other rows of the sets.
 */
final class SingleRows implements LinkReader {
  /** Each step along a chain of rows costs a few queries. */
  private static final int MOST_STEPS = 30;

  private final Store store;
  private final RowSets reader;
  private final PlainRows plain;
  private final DeletedSets sets;
  private final SetWrites writes;
  private final Map<EntityType, Set<Row>> singles = new HashMap<>();
  private final Set<EntityType> inSets = new HashSet<>();
  private final Set<Row> asked = new HashSet<>();

  /** The rows of the deleted sets that are known by id. The plan by id must delete them all. */
  final Set<Row> members = new LinkedHashSet<>();

  SingleRows(Store store, PlainRows plain, DeletedSets sets, SetWrites writes) {
    this.store = store;
    this.reader = store.rowSets();
    this.plain = plain;
    this.sets = sets;
    this.writes = writes;
    List<Row> candidates = new ArrayList<>();
    for (RowSet set : sets.all) {
      if (!set.given().isEmpty()) {
        members.addAll(set.given());
        asked.addAll(set.given());
        candidates.addAll(add(set.type(), set.given()));
      } else if (writes.deleted.contains(set.type())) {
        candidates.addAll(withOtherLinks(set));
      } else {
        store.model().checkLimit(members.size() + Tally.sum(sets.talliesOf(set)));
        members.addAll(reader.list(sets.selection(set, List.of()), store.model().limit()));
      }
    }
    admit(Groups.concat(candidates, inMemory()));
  }

  /** The rows of the hierarchy that the conditions must leave out. */
  List<Row> of(EntityType hierarchy) {
    return List.copyOf(singles.getOrDefault(hierarchy, Set.of()));
  }

  /** Whether the counts of the hierarchy's sets include single rows. */
  boolean areInSetsOf(EntityType hierarchy) {
    return inSets.contains(hierarchy);
  }

  private List<Row> withOtherLinks(RowSet set) {
    Selection rows = Selection.of(set);
    List<Row> found = new ArrayList<>(few(set, reader.namedFromOutside(rows)));
    for (Association key : plain.keysTo(set.type())) {
      if (!writes.cover(key) && sets.namedBy(key).contains(set)) {
        List<RowSet> goFirst = goesWithReferrer(key) ? sets.of(plain.referrerOf(key)) : List.of();
        found.addAll(few(set, reader.linked(rows, key.tableFromReferrer().reversed(), goFirst)));
      }
    }
    for (LinkTable links : plain.linksThatReachOut(set.type())) {
      if (set.way() == null || !links.equals(set.way().key().tableFromReferrer())) {
        found.addAll(
            few(
                set,
                reader.linked(rows, links, sets.of(plain.hierarchyOf(links.target().entity())))));
      }
    }
    return found;
  }

  /** Whether a condition takes the link away if it deletes the link's referrer. */
  private boolean goesWithReferrer(Association key) {
    return key.storage() != Storage.ENTRY
        && writes.deleted.contains(plain.referrerOf(key))
        && !store.schema().isInView(key);
  }

  private List<Row> few(RowSet set, List<Row> rows) {
    if (rows.size() > RowSets.MOST_IDS) {
      throw new NeedsIds(set.type());
    }
    return rows;
  }

  /** The rows that conditions might write, and that have an object or are named by one. */
  List<Row> inMemory() {
    ObjectsInMemory objects = new ObjectsInMemory(store, List.of());
    List<Row> rows = new ArrayList<>();
    for (EntityType hierarchy : writes.written()) {
      store.context().objectsOf(hierarchy.root()).forEach(entity -> rows.add(store.rowOf(entity)));
      rows.addAll(store.context().unloadedRowsOf(hierarchy.root()));
      plain.typesOf(hierarchy).stream()
          .flatMap(type -> store.schema().referrers(type).stream())
          .distinct()
          .forEach(link -> objects.linksOf(link).forEach(ends -> rows.add(ends.target())));
    }
    return rows;
  }

  /**
   * Makes single rows of the candidates that a condition would write; tells whether there was any.
   */
  boolean admit(Collection<Row> candidates) {
    Set<EntityType> written = writes.written();
    boolean found = false;
    List<Row> next = List.copyOf(candidates);
    for (int step = 0; !next.isEmpty(); step++) {
      List<Row> fresh =
          next.stream()
              .filter(row -> row.isStored() && written.contains(hierarchyOf(row)) && asked.add(row))
              .toList();
      next = new ArrayList<>();
      for (List<Row> rows : Groups.by(fresh, this::hierarchyOf).values()) {
        EntityType hierarchy = hierarchyOf(rows.get(0));
        Set<Row> reached = deletedAmong(hierarchy, rows);
        members.addAll(reached);
        writes.unlinkedIn(hierarchy).forEach(set -> reached.addAll(reader.among(set, rows)));
        if (!reached.isEmpty()) {
          if (step > MOST_STEPS || of(hierarchy).size() + reached.size() > RowSets.MOST_IDS) {
            throw new NeedsIds(hierarchy);
          }
          found = true;
          inSets.add(hierarchy);
          next.addAll(add(hierarchy, reached));
        }
      }
    }
    return found;
  }

  private EntityType hierarchyOf(Row row) {
    return plain.hierarchyOf(row.type().javaType());
  }

  private Set<Row> deletedAmong(EntityType hierarchy, List<Row> rows) {
    List<RowSet> deleted = writes.deleted.contains(hierarchy) ? writes.found(hierarchy) : List.of();
    return new LinkedHashSet<>(Groups.flat(deleted, set -> reader.among(set, rows)));
  }

  /** Returns the rows that the new single rows refer to, and that a condition might delete. */
  private List<Row> add(EntityType hierarchy, Collection<Row> rows) {
    singles.computeIfAbsent(hierarchy, each -> new LinkedHashSet<>()).addAll(rows);
    List<Row> named = new ArrayList<>();
    for (Association key : Groups.flat(writes.deleted, sets::keysTo)) {
      if (plain.referrerOf(key) == hierarchy) {
        linksOf(key, rows).forEach(link -> named.add(key.referenced(link)));
      }
    }
    return named;
  }

  private List<LinkEnds> linksOf(Association key, Collection<Row> referrers) {
    List<Row> rows = referrers.stream().filter(row -> key.isHeldBy(row.type())).toList();
    Found found =
        key.storage() == Storage.TARGET_COLUMN
            ? store.reader().linksTo(key, rows)
            : store.reader().linksFrom(key, rows);
    return Groups.concat(found.visible(), found.hidden());
  }

  @Override
  public List<Row> all(EntityType type) {
    EntityType hierarchy = plain.hierarchyOf(type.javaType());
    return writes.deleted.contains(hierarchy) && sets.of(hierarchy).get(0).isAll()
        ? of(hierarchy).stream().filter(row -> row.type() == type).toList()
        : store.reader().all(type);
  }

  @Override
  public Found linksTo(Association association, Collection<Row> targets) {
    return association.storage() == Storage.TARGET_COLUMN
        ? store.reader().linksTo(association, targets)
        : linksNaming(association, targets, store.reader()::linksTo);
  }

  @Override
  public Found linksFrom(Association association, Collection<Row> owners) {
    return association.storage() == Storage.TARGET_COLUMN
        ? linksNaming(association, owners, store.reader()::linksFrom)
        : store.reader().linksFrom(association, owners);
  }

  /** The links that name the rows, but for those that a condition sees to. */
  private Found linksNaming(
      Association key, Collection<Row> rows, BiFunction<Association, List<Row>, Found> read) {
    Map<Row, Row> covered = new HashMap<>();
    rows.stream()
        .filter(row -> writes.cover(key) && members.contains(row))
        .forEach(row -> covered.put(row, row));
    Found others = read.apply(key, rows.stream().filter(row -> !covered.containsKey(row)).toList());
    List<LinkEnds> links = new ArrayList<>(others.visible());
    if (!links.isEmpty() && goesWithReferrer(key)) {
      Set<Row> goFirst =
          deletedAmong(
              plain.referrerOf(key), links.stream().map(key::referrer).distinct().toList());
      of(plain.referrerOf(key)).forEach(goFirst::remove);
      links.removeIf(link -> goFirst.contains(key.referrer(link)));
    }
    for (LinkEnds link :
        covered.isEmpty() || sets.namedBy(key).isEmpty()
            ? List.<LinkEnds>of()
            : linksOf(key, of(plain.referrerOf(key)))) {
      Row named = covered.get(key.referenced(link));
      if (named != null) {
        links.add(
            key.storage() == Storage.TARGET_COLUMN
                ? new LinkEnds(named, link.target())
                : new LinkEnds(link.owner(), named));
      }
    }
    return new Found(links, others.hidden());
  }
}
