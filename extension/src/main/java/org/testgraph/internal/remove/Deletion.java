package org.testgraph.internal.remove;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.Writer;

/** The database's part of a removal: it unlinks what is not managed, then deletes in order. */
public final class Deletion implements Flush.Deleter {
  private final Store store;
  private final @Nullable RemovePlan plan;
  private final Set<Row> done = new HashSet<>();
  private final Set<Row> versioned = new HashSet<>();

  private final Predicate<Object> swept;

  /**
   * With no plan, it deletes just the objects that the flush finds removed.
   *
   * @param swept tells whether a managed object has had its references to the rows cleared. The
   *     flush itself may load others, whose rows are then changed by id like any unmanaged one.
   */
  Deletion(Store store, @Nullable RemovePlan plan, Predicate<Object> swept) {
    this.swept = swept;
    this.store = store;
    this.plan = plan;
  }

  @Override
  public void delete(Writer writer, List<Object> planned, List<Object> others) {
    Set<Row> rows = remaining();
    int known = rows.size();
    planned.stream().map(store::rowOf).filter(this::isPending).forEach(rows::add);
    Map<Row, Object> usual = new LinkedHashMap<>();
    for (Object entity : others) {
      Row row = store.rowOf(entity);
      if (isPending(row) && !rows.contains(row)) {
        usual.put(row, entity);
      }
    }
    if (plan != null && rows.size() == known && usual.isEmpty()) {
      run(writer, rows, usual, plan.stored(), false);
    } else {
      // The flush has rows of its own, whose links the planner did not read.
      run(
          writer,
          rows,
          usual,
          StoredLinks.query(store.reader(), union(rows, usual.keySet())),
          false);
    }
    refreshLateArrivals();
  }

  private boolean isSwept(Row row) {
    Object entity = store.context().find(row);
    return entity != null && swept.test(entity);
  }

  private void refreshLateArrivals() {
    Stream<Row> holders =
        plan == null
            ? Stream.of()
            : plan.shown().values().stream().flatMap(List::stream).map(Link::owner);
    Stream.concat(versioned.stream(), holders.distinct())
        .filter(row -> row.isStored() && store.context().find(row) != null && !isSwept(row))
        .forEach(store.reader()::refresh);
  }

  /**
   * Deletes what can go before the provider's inserts and updates, so that those can reuse its
   * unique values. A row must wait if a link that cannot be nulled for a moment still leads to it.
   */
  public void deleteEarly(Writer writer) {
    StoredLinks stored = requireNonNull(plan).stored();
    Set<Row> rows = remaining();
    Map<Row, List<Row>> refersTo = new HashMap<>();
    Deque<Row> waiting = new ArrayDeque<>();
    stored.forEach(
        (association, links) -> {
          for (Link link : links) {
            Row referrer = DeleteOrder.referrer(association, link);
            Row referenced = DeleteOrder.referenced(association, link);
            if (rows.contains(referrer)) {
              refersTo.computeIfAbsent(referrer, row -> new ArrayList<>()).add(referenced);
            } else if (association.storage() == Storage.ENTRY
                || association.is(Flag.NOT_NULL_COLUMN)) {
              waiting.add(referenced);
            }
          }
        });
    while (!waiting.isEmpty()) {
      Row row = waiting.poll();
      if (rows.remove(row)) {
        waiting.addAll(refersTo.getOrDefault(row, List.of()));
      }
    }
    run(writer, rows, Map.of(), stored, true);
    done.addAll(rows);
  }

  private boolean isPending(Row row) {
    return row.isStored() && !done.contains(row);
  }

  private Set<Row> remaining() {
    Set<Row> rows = new LinkedHashSet<>(plan == null ? Set.of() : plan.deleted());
    rows.removeIf(row -> !isPending(row));
    return rows;
  }

  private static Set<Row> union(Set<Row> rows, Set<Row> more) {
    if (more.isEmpty()) {
      return rows;
    }
    Set<Row> all = new LinkedHashSet<>(rows);
    all.addAll(more);
    return all;
  }

  private void run(
      Writer writer, Set<Row> rows, Map<Row, Object> usual, StoredLinks stored, boolean early) {
    Set<Row> all = union(rows, usual.keySet());
    Predicate<Row> stays = row -> !all.contains(row) && !done.contains(row);
    List<Row> changed = new ArrayList<>();
    stored.forEach(
        (association, links) -> {
          unlink(writer, association, links, rows, stays, early);
          for (Link link : links) {
            Row losing =
                rows.contains(link.target())
                    ? link.owner()
                    : association.storage() == Storage.TARGET_COLUMN && rows.contains(link.owner())
                        ? link.target()
                        : null;
            if (losing != null && stays.test(losing) && !isSwept(losing) && versioned.add(losing)) {
              changed.add(losing);
            }
          }
        });
    writer.raiseVersions(changed);
    changed.forEach(store::evict);
    Row.byType(rows)
        .forEach(
            (type, ofType) -> {
              // Whether or not a link was found: a map's key can stay in the row of a value that
              // has left it.
              type.referrers().stream()
                  .filter(referrer -> referrer.storage() == Storage.ENTRY)
                  .forEach(referrer -> writer.deleteLinksTo(referrer, ofType));
              writer.deleteParts(type, ofType);
            });
    DeleteOrder order = DeleteOrder.of(all, stored);
    order.cuts().forEach(writer::unlink);
    for (List<Row> batch : order.batches()) {
      batch.stream()
          .filter(usual::containsKey)
          .forEach(row -> writer.deleteAsUsual(requireNonNull(usual.get(row))));
      writer.delete(
          batch.get(0).type(),
          usual.isEmpty() ? batch : batch.stream().filter(rows::contains).toList());
      batch.forEach(store::evict);
    }
  }

  /** Removes the links to {@code rows} that the provider's updates have not removed. */
  private void unlink(
      Writer writer,
      Association association,
      List<Link> links,
      Set<Row> rows,
      Predicate<Row> stays,
      boolean early) {
    Stream<Link> toDeleted =
        links.stream().filter(link -> rows.contains(DeleteOrder.referenced(association, link)));
    if (association.storage() == Storage.JOIN_TABLE) {
      writer.deleteLinksTo(association, toDeleted.map(Link::target).distinct().toList());
    } else if (DeleteOrder.isForeignKey(association)
        && (early ? !association.is(Flag.NOT_NULL_COLUMN) : association.canBeUnlinked())) {
      Set<Row> updated = early ? Set.of() : unlinkedInMemory(association);
      writer.unlink(
          association,
          toDeleted
              .filter(
                  link -> {
                    Row referrer = DeleteOrder.referrer(association, link);
                    return stays.test(referrer) && !updated.contains(referrer);
                  })
              .toList());
    }
  }

  private Set<Row> unlinkedInMemory(Association association) {
    if (plan == null
        || association.storage() != Storage.COLUMN
        || association.is(Flag.LEFT_OUT_OF_INSERT)) {
      return Set.of();
    }
    return plan.unlinked().getOrDefault(association, List.of()).stream()
        .map(Link::owner)
        .filter(this::isSwept)
        .collect(Collectors.toSet());
  }
}
