package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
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

  private record Block(Row row, Association via, String reason) {}

  private final Store store;
  private final RemoveRequest request;
  private final Residents residents;
  private final PlanBuilder builder = new PlanBuilder();
  private final Map<Cause, Cause> causes = new HashMap<>();
  private final Map<Row, Cause> deleted = new LinkedHashMap<>();
  private final Set<Block> blocks = new LinkedHashSet<>();
  private final Map<Association, List<Link>> unlinked = new LinkedHashMap<>();
  private final Map<Association, List<Link>> released = new LinkedHashMap<>();
  private final Map<Association, List<Link>> shown = new LinkedHashMap<>();
  private List<Row> wave = new ArrayList<>();
  private @Nullable Set<Row> doomed;

  Verdicts(Store store, RemoveRequest request, Residents residents) {
    this.store = store;
    this.request = request;
    this.residents = residents;
  }

  void delete(Row row, @Nullable Association via, @Nullable Row cause) {
    delete(row, via, cause, null);
  }

  /**
   * Deletes the owner of a link, because its target goes; the plan shows {@code via} as the reason.
   */
  void deleteOwner(Association association, Link link, Association via) {
    delete(link.owner(), via, link.target(), association);
  }

  private void delete(
      Row row, @Nullable Association via, @Nullable Row cause, @Nullable Association follows) {
    if (!deleted.containsKey(row)) {
      PlanBuilder.Group group = add(Plan.Action.DELETE, row, via, cause);
      deleted.put(row, causes.computeIfAbsent(new Cause(group, follows), shared -> shared));
      wave.add(row);
      store.model().checkLimit(deleted.size());
    }
  }

  /** Notes that a row blocks; {@code %s} in the reason stands for the association. */
  void block(Row row, Association via, String reason) {
    blocks.add(new Block(row, via, reason));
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
        && residents.find(row) == null;
  }

  RemovePlan toPlan(StoredLinks stored) {
    keep(unlinked, link -> !isGone(link.owner()));
    keep(released, link -> !isGone(link.target()));
    keep(shown, link -> !isGone(link.owner()));
    Set<Row> changed = new HashSet<>();
    unlinked.forEach(
        (association, links) ->
            countUnlinks(association, links, Link::owner, Link::target, changed));
    released.forEach(
        (association, links) -> {
          if (association.storage() == Association.Storage.TARGET_COLUMN) {
            countUnlinks(association, links, Link::target, Link::owner, changed);
          }
        });
    store.model().checkLimit(deleted.size() + changed.size());
    for (Block block : blocks) {
      if (!isGone(block.row) && !doomed().contains(block.row)) {
        builder.block(
            block.row.type(),
            block.via,
            block.reason.formatted(block.via),
            () -> describe(block.row));
      }
    }
    return new RemovePlan(
        deleted(), unlinked, released, shown, stored, request.rules(), builder.build());
  }

  private static void keep(Map<Association, List<Link>> links, Predicate<Link> wanted) {
    links.values().forEach(list -> list.removeIf(wanted.negate()));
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
    Object entity = residents.find(row);
    return entity != null && store.context().isRemoved(entity);
  }

  /** The rows that a cascade of {@code em.remove}, still under way, has yet to reach. */
  private Set<Row> doomed() {
    if (doomed == null) {
      List<Object> queue = new ArrayList<>(store.context().removedObjects());
      Set<Object> seen = Identity.setOf(queue);
      for (int next = 0; next < queue.size(); next++) {
        Object entity = queue.get(next);
        for (Association association : store.model().typeOf(entity).associations()) {
          if (association.is(Association.Flag.CASCADE_REMOVE)) {
            association.slot().targets(entity).stream().filter(seen::add).forEach(queue::add);
          }
        }
      }
      doomed = queue.stream().map(store::rowOf).collect(Collectors.toSet());
    }
    return doomed;
  }
}
