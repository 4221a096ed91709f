package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.store.Store;

/**
 * Collects the planner's decisions. Only deletes are final when they are made: a row that would
 * block or be unlinked may yet be deleted by a later wave.
 */
final class Verdicts {

  /**
   * Why a row goes.
   *
   * @param group the step that it belongs to
   * @param follows its own association whose target's deletion takes it along, if that is the cause
   */
  private record Cause(PlanBuilder.Group group, @Nullable Association follows) {}

  private final Store store;
  private final RemoveRequest request;
  private final LinkFinder links;
  private final ObjectsInMemory objects;
  private final SoftDeletes soft;
  private final Blockers blockers;
  private final PlanBuilder builder = new PlanBuilder();
  private final Map<Cause, Cause> causes = new HashMap<>();
  private final Map<Row, Cause> deleted = new LinkedHashMap<>();
  private final Map<Row, StoredLink> storedCauses = new HashMap<>();
  private final Set<Row> stillLinked = new HashSet<>();
  private final Map<Association, List<Link>> unlinked = new LinkedHashMap<>();
  private final Map<Association, List<Link>> released = new LinkedHashMap<>();
  private final Map<Association, List<Link>> shown = new LinkedHashMap<>();
  private List<Row> wave = new ArrayList<>();

  Verdicts(Store store, RemoveRequest request, LinkFinder links) {
    this.store = store;
    this.request = request;
    this.links = links;
    this.objects = links.objects();
    this.soft = new SoftDeletes(store, request);
    this.blockers = new Blockers(store);
  }

  void deleteRoot(Row row) {
    delete(row, null, null, null);
  }

  /** Deletes the target of a link, because its owner goes. */
  void deleteMember(Association association, Link link) {
    if (delete(link.target(), association, link.owner(), null)
        && store.shortcuts().canReadKeys(association)) {
      noteCause(link.target(), association, link);
    }
  }

  /**
   * Deletes the owner of a link, because its target goes; the plan shows {@code via} as the reason.
   */
  void deleteOwner(Association association, Link link, Association via) {
    if (delete(link.owner(), via, link.target(), association)) {
      noteCause(link.owner(), association, link);
    }
  }

  private void noteCause(Row row, Association association, Link link) {
    StoredLink stored = StoredLink.of(association, link);
    if (stored != null && links.isStored(stored)) {
      storedCauses.put(row, stored);
    }
  }

  private boolean delete(
      Row row, @Nullable Association via, @Nullable Row cause, @Nullable Association follows) {
    if (deleted.containsKey(row)) {
      return false;
    }
    PlanBuilder.Group group = add(Plan.Action.DELETE, row, via, cause);
    deleted.put(row, causes.computeIfAbsent(new Cause(group, follows), shared -> shared));
    wave.add(row);
    store.model().checkLimit(deleted.size());
    return true;
  }

  /** Notes that a row blocks by a link; {@code %s} in the reason stands for the association. */
  void block(Row row, Association via, Link link, String reason) {
    blockers.add(
        row, via, reason, row.equals(via.referrer(link)) && soft.leavesKeyBehind(via, link));
  }

  void blockHidden(Association via, Link link) {
    blockers.addHidden(via.referrer(link), via);
  }

  /** Notes that a row goes on referring to one that is only flagged. */
  void keepLink(Row referrer) {
    stillLinked.add(referrer);
  }

  void unlink(Association association, Link link) {
    note(
        association.storage() == Association.Storage.INVERSE ? shown : unlinked, association, link);
  }

  void release(Association association, Link link) {
    note(released, association, link);
  }

  void show(Association inverse, Link link) {
    note(shown, inverse, link);
  }

  private static void note(Map<Association, List<Link>> links, Association association, Link link) {
    links.computeIfAbsent(association, a -> new ArrayList<>()).add(link);
  }

  List<Row> nextWave() {
    List<Row> rows = wave;
    wave = new ArrayList<>();
    return rows;
  }

  Set<Row> deleted() {
    return deleted.keySet();
  }

  /** Whether the row goes because the one row that this association of its own leads to does. */
  boolean followsTarget(Row row, Association owning) {
    return requireNonNull(deleted.get(row)).follows == owning
        && !owning.is(Association.Flag.MANY)
        && objects.find(row) == null;
  }

  RemovePlan toPlan() {
    keep(
        unlinked,
        (association, link) ->
            !isGone(link.owner())
                || (association.storage() == Storage.COLUMN
                    && soft.leavesKeyBehind(association, link)));
    keep(
        released,
        (association, link) ->
            !isGone(link.target())
                || (association.storage() == Storage.TARGET_COLUMN
                    && soft.leavesKeyBehind(association, link)));
    keep(shown, (association, link) -> !isGone(link.owner()));
    Set<Row> changed = new HashSet<>();
    Set<StoredLink> unflushed = new HashSet<>();
    unlinked.forEach(
        (association, lost) -> {
          countUnlinks(association, lost, Link::owner, Link::target, changed);
          lost.stream()
              .map(link -> new StoredLink(association, link))
              .filter(link -> !links.isFlushed(link))
              .forEach(unflushed::add);
        });
    released.forEach(
        (association, lost) -> {
          if (association.storage() == Storage.TARGET_COLUMN) {
            List<Link> nulled =
                lost.stream().filter(link -> !soft.keeps(association, link)).toList();
            checkCanRelease(association, nulled);
            countUnlinks(association, nulled, Link::target, Link::owner, changed);
          }
        });
    store.model().checkLimit(deleted.size() + changed.size());
    blockers.report(builder, this::isGone);
    stillLinked.removeIf(row -> !row.isStored());
    return new RemovePlan(
        request,
        deleted(),
        storedCauses,
        unlinked,
        released,
        shown,
        stillLinked,
        unflushed,
        links.unshown(),
        links.stored(),
        builder.build());
  }

  private void checkCanRelease(Association association, List<Link> nulled) {
    if (!nulled.isEmpty() && !store.shortcuts().canWriteById(association)) {
      throw new GraphException(
          "%s has custom SQL for taking out its members, which TestGraph cannot run for a holder that it deletes. Empty the collection and flush first."
              .formatted(association));
    }
  }

  private static void keep(
      Map<Association, List<Link>> links, BiPredicate<Association, Link> wanted) {
    links.forEach((association, list) -> list.removeIf(link -> !wanted.test(association, link)));
    links.values().removeIf(List::isEmpty);
  }

  private void countUnlinks(
      Association association,
      List<Link> links,
      Function<Link, Row> stays,
      Function<Link, Row> goes,
      Set<Row> changed) {
    Set<Row> counted = new HashSet<>();
    for (Link link : links) {
      Row row = stays.apply(link);
      if (counted.add(row)) {
        row.type().checkWritable();
        add(Plan.Action.UNLINK, row, association, goes.apply(link));
        if (!changed.add(row)) {
          builder.repeatedUnlink(row.type());
        }
      }
    }
  }

  private PlanBuilder.Group add(
      Plan.Action action, Row row, @Nullable Association via, @Nullable Row cause) {
    Cause parent = cause == null ? null : deleted.get(cause);
    return builder.add(
        action, row.type(), via, parent == null ? null : parent.group, () -> describe(row));
  }

  private String describe(Row row) {
    return store.context().describe(row);
  }

  private boolean isGone(Row row) {
    if (deleted.containsKey(row)) {
      return true;
    }
    Object entity = objects.find(row);
    return entity != null && store.context().isRemoved(entity);
  }
}
