package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.remove.RemoveRequest.Scope;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.SoftDeletes;
import org.testgraph.internal.store.Spared;
import org.testgraph.internal.store.Step.Cause;
import org.testgraph.internal.store.Step.OldRow;
import org.testgraph.internal.store.Step.OldRow.Way;
import org.testgraph.internal.store.Step.Unlink;
import org.testgraph.internal.store.Step.Unlink.Kind;
import org.testgraph.internal.store.Store;

/**
 * Collects the planner's decisions. Only deletes are final when they are made: a row that would
 * block or be unlinked may yet be deleted by a later wave.
 */
final class Verdicts {
  private final Store store;
  private final LinkFinder links;
  private final SoftDeletes soft;
  private final RemoveRequest request;
  final Blockers blockers;
  final Map<Row, OldRow> deleted = new LinkedHashMap<>();

  /** The rows that need a lost link only for a CHECK constraint. */
  final Set<Row> checked = new HashSet<>();

  private final Set<Row> stillLinked = new HashSet<>();
  private final Map<Association, List<LinkEnds>> unlinked = new LinkedHashMap<>();
  private final List<RowLink> released = new ArrayList<>();
  private final List<RowLink> shown = new ArrayList<>();
  private final List<RowLink> leftToDatabase = new ArrayList<>();
  private final List<RowLink> left = new ArrayList<>();
  private final List<RowLink> cascadedByDatabase = new ArrayList<>();
  private final Set<Row> takenByDatabase = new HashSet<>();
  private final List<Runnable> lastDeletes = new ArrayList<>();
  private List<Row> wave = new ArrayList<>();

  Verdicts(Store store, RemoveRequest request, LinkFinder links, SoftDeletes soft) {
    this.store = store;
    this.request = request;
    this.links = links;
    this.soft = soft;
    this.blockers = new Blockers(store);
  }

  void deleteRoot(Row row) {
    delete(row, /* via= */ null, /* from= */ null, /* link= */ null, /* byDatabase= */ false);
  }

  /** Notes a row that goes as a join row does, so that no callback hears of it. */
  void deleteAsJoinRow(Row row, Association via, Row from) {
    delete(row, via, from, /* link= */ null, /* byDatabase= */ true);
  }

  /** Deletes the target of a link, because its owner goes. */
  void deleteMember(Association association, LinkEnds link) {
    boolean hasKeys = store.shortcuts().canReadKeys(association);
    RowLink stored = hasKeys ? RowLink.of(association, link) : null;
    Runnable delete =
        () -> delete(link.target(), association, link.owner(), stored, /* byDatabase= */ false);
    inTurn(goesByDatabase(link.owner()), delete);
  }

  /** Deletes the owner of a link, because its target goes; {@code via} is shown as the reason. */
  void deleteOwner(Association association, LinkEnds link, Association via, boolean byRule) {
    boolean bySchema = goesByDatabase(link.target()) || (association.plainKey() != null && !byRule);
    RowLink stored = RowLink.of(association, link);
    inTurn(
        bySchema, () -> delete(link.owner(), via, link.target(), stored, /* byDatabase= */ false));
  }

  /** A delete that rests on the schema alone waits, as the database's cascade may take the row. */
  private void inTurn(boolean bySchema, Runnable delete) {
    if (bySchema) {
      lastDeletes.add(delete);
    } else {
      delete.run();
    }
  }

  private void delete(
      Row row,
      @Nullable Association via,
      @Nullable Row from,
      @Nullable RowLink link,
      boolean byDatabase) {
    if (!deleted.containsKey(row)) {
      OldRow parent = from == null ? null : deleted.get(from);
      int number = parent == null ? Cause.ROOT : requireNonNull(parent.cause()).number();
      Cause cause = new Cause(deleted.size(), number, via);
      boolean unheard = row.isStored() && !soft.isSoft(row) && request.unheard().includes(row);
      Way way = byDatabase ? Way.BY_DATABASE : unheard ? Way.UNHEARD : Way.HEARD;
      deleted.put(
          row, new OldRow(row, cause, link != null && links.isStored(link) ? link : null, way));
      wave.add(row);
      store.model().checkLimit(deleted.size());
    }
  }

  /** Notes that a row blocks by a link; {@code %s} in the reason stands for the association. */
  void block(Row row, Association via, LinkEnds link, String reason) {
    blockers.add(
        row, via, reason, row.equals(via.referrer(link)) && soft.leavesKeyBehind(via, link));
  }

  /** Notes that a row goes on referring to one that is only flagged. */
  void keepLink(Row referrer) {
    stillLinked.add(referrer);
  }

  void unlink(Association association, LinkEnds link) {
    if (association.storage() == Storage.INVERSE) {
      shown.add(new RowLink(association, link));
    } else {
      Groups.add(unlinked, association, link);
    }
  }

  void release(Association association, LinkEnds link) {
    released.add(new RowLink(association, link));
  }

  /** Deletes a link's referrer as the database would, unless the mapping's rules take it first. */
  void deleteByDatabase(Association association, LinkEnds link) {
    cascadedByDatabase.add(new RowLink(association, link));
  }

  boolean goesByDatabase(Row row) {
    return takenByDatabase.contains(row);
  }

  void leaveToDatabase(Association association, LinkEnds link) {
    leftToDatabase.add(new RowLink(association, link));
  }

  void leaveAlone(Association association, LinkEnds link) {
    left.add(new RowLink(association, link));
  }

  List<Row> nextWave() {
    if (wave.isEmpty()) {
      for (RowLink link : cascadedByDatabase) {
        Row row = link.referrer();
        boolean byDatabase =
            row.isStored() && !isGone(row) && !store.shortcuts().isSoftDeleted(row.type());
        delete(row, link.association(), link.referenced(), link, byDatabase);
      }
      cascadedByDatabase.clear();
      takenByDatabase.addAll(wave);
    }
    if (wave.isEmpty()) {
      lastDeletes.forEach(Runnable::run);
      lastDeletes.clear();
    }
    List<Row> rows = wave;
    wave = new ArrayList<>();
    return rows;
  }

  /** Whether the row goes because the target of its to-one association {@code owning} does. */
  boolean followsTarget(Row row, Association owning) {
    RowLink link = requireNonNull(deleted.get(row)).link();
    return link != null
        && link.association().equals(owning)
        && link.link().owner().equals(row)
        && !owning.is(Flag.MANY)
        && links.objects.find(row) == null;
  }

  RemovePlan toPlan() {
    shown.removeIf(link -> isGone(link.link().owner()));
    released.removeIf(link -> !stays(link.link().target(), link.association(), link.link()));
    stillLinked.removeIf(row -> !row.isStored());
    List<Unlink> unlinks = new ArrayList<>();
    for (Map.Entry<Association, List<LinkEnds>> entry : unlinked.entrySet()) {
      Association association = entry.getKey();
      List<LinkEnds> lost =
          entry.getValue().stream().filter(link -> stays(link.owner(), association, link)).toList();
      Set<LinkEnds> unflushed =
          lost.stream()
              .filter(link -> !links.isFlushed(new RowLink(association, link)))
              .collect(Collectors.toSet());
      unlinks.add(new Unlink(association, lost, Kind.OWNER_STAYS, unflushed));
    }
    List<RowLink> nulled = new ArrayList<>(released);
    nulled.removeIf(link -> link.association().storage() != Storage.TARGET_COLUMN);
    nulled.removeIf(link -> soft.isSoft(link.referenced()));
    unlinks.addAll(Unlink.of(nulled, Kind.TARGET_STAYS));
    leftToDatabase.removeIf(link -> !stays(link.referrer(), link.association(), link.link()));
    unlinks.addAll(Unlink.of(leftToDatabase, Kind.BY_DATABASE));
    check(unlinks);
    Deletes.Unmapped outside = outsideMapping();
    List<Changes.Blocker> blocking = blockers.remaining(this::isGone);
    blocking.addAll(outside.blockers());
    unlinks.addAll(Unlink.of(leave(blocking), Kind.LEFT));
    blocking.addAll(selfReferences());
    return new RemovePlan(
        store.schema(),
        request,
        soft,
        deleted,
        unlinks,
        links.stored(),
        released,
        shown,
        stillLinked,
        checked,
        links.contradicted,
        outside,
        blocking);
  }

  /** Takes out the blockers that are for the database to judge; returns all links left alone. */
  private List<RowLink> leave(List<Changes.Blocker> blocking) {
    if (!blocking.isEmpty()) {
      Set<EntityType> types = deleted.keySet().stream().map(Row::type).collect(Collectors.toSet());
      Predicate<Changes.Blocker> isLeft =
          new ClearableBlockers(store, request, types)::isForDatabase;
      Map<Association, Set<Row>> referrers = new LinkedHashMap<>();
      for (Changes.Blocker blocker : blocking) {
        if (blocker instanceof Changes.BlockingRow each && isLeft.test(each)) {
          referrers.computeIfAbsent(each.via(), via -> new HashSet<>()).add(each.row());
        }
      }
      referrers.forEach(
          (via, rows) ->
              links.stored().getOrDefault(via, List.of()).stream()
                  .filter(link -> rows.contains(via.referrer(link)))
                  .forEach(link -> leaveAlone(via, link)));
      blocking.removeIf(isLeft);
    }
    left.removeIf(link -> isGone(link.referrer()));
    return left;
  }

  private Deletes.Unmapped outsideMapping() {
    List<Row> rows = new ArrayList<>(deleted.keySet());
    rows.removeIf(row -> !row.isStored() || soft.isSoft(row));
    boolean fixture = request.scope() == Scope.FIXTURE;
    Spared spared = fixture ? request.spared() : Spared.NONE;
    return request.scope() == Scope.MAPPING
        ? Deletes.Unmapped.NONE
        : store.reader().outsideMapping(rows, this::isGone, spared, fixture);
  }

  /** The rows that the database cannot delete, because they require themselves. */
  private List<Changes.Blocker> selfReferences() {
    String reason =
        "%s names the row itself and cannot be null, and this database deletes no such row. Point"
            + " it at another row first.";
    List<Changes.Blocker> pinned = new ArrayList<>();
    for (Map.Entry<Association, List<LinkEnds>> stored : links.stored().entrySet()) {
      Association association = stored.getKey();
      for (LinkEnds link : stored.getValue()) {
        if (link.owner().equals(link.target())
            && association.isForeignKey()
            && !soft.isSoft(link.owner())
            && store.schema().isStuckOnItself(association)
            && links.isFlushed(new RowLink(association, link))) {
          pinned.add(
              new Changes.BlockingRow(
                  link.owner(), association, reason.formatted(association), false));
        }
      }
    }
    return pinned;
  }

  /** Whether a row's end of a link stays: the row does, or is only flagged and has the key. */
  private boolean stays(Row row, Association association, LinkEnds link) {
    return !isGone(row)
        || (row.equals(association.referrer(link)) && soft.leavesKeyBehind(association, link));
  }

  private void check(List<Unlink> unlinks) {
    Set<Row> changed = new HashSet<>();
    for (Unlink unlink : unlinks) {
      if (unlink.kind() == Kind.TARGET_STAYS
          && !store.shortcuts().canWriteById(unlink.association())) {
        throw new GraphException(
            "%s has custom SQL for taking out its members, which TestGraph cannot run for a holder that it deletes. Empty the collection and flush first."
                .formatted(unlink.association()));
      }
      unlink.links().forEach(link -> changed.add(unlink.stays(link)));
    }
    changed.forEach(row -> row.type().checkWritable());
    store.model().checkLimit(deleted.size() + changed.size());
  }

  private boolean isGone(Row row) {
    if (deleted.containsKey(row)) {
      return true;
    }
    Object entity = links.objects.find(row);
    return entity != null && store.context().isRemoved(entity);
  }
}
