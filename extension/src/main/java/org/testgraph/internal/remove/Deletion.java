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
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.Writer;

/** The database's part of a removal: it unlinks what is not managed, then deletes in order. */
public final class Deletion implements Flush.Deleter {
  private final Store store;
  private final @Nullable RemovePlan plan;
  private final Map<Row, StoredLink> causes;
  private final Predicate<Object> swept;
  private final SoftDeletes soft;
  private final Unlinking unlinking;
  private final Set<Row> done = new HashSet<>();
  private List<Row> stillLinked = List.of();

  /**
   * With no plan, it deletes just the objects that the flush finds removed.
   *
   * @param causes the foreign keys that the deletes by id must repeat
   * @param swept tells whether a managed object has had its references to the rows cleared. The
   *     flush itself may load others, whose rows are then changed by id like any unmanaged one.
   */
  Deletion(
      Store store,
      @Nullable RemovePlan plan,
      Map<Row, StoredLink> causes,
      Predicate<Object> swept) {
    this.store = store;
    this.plan = plan;
    this.causes = causes;
    this.swept = swept;
    this.soft =
        plan == null
            ? new SoftDeletes(store, Rules.NONE, Set.of())
            : new SoftDeletes(store, plan.request());
    this.unlinking = new Unlinking(store, plan, soft, this::isSwept);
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
    Set<Object> flagged =
        Identity.setOf(
            planned.stream().filter(entity -> soft.isSoft(store.rowOf(entity))).toList());
    stillLinked = FlaggedObjects.letGo(store, flagged);
  }

  /** Comes after the flush. A flagged row that no criterion hides shows in its referrers again. */
  public void finish() {
    stillLinked.forEach(store.loader()::refresh);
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
    Stream.concat(unlinking.changed().stream(), holders.distinct())
        .filter(row -> row.isStored() && store.context().find(row) != null && !isSwept(row))
        .forEach(store.loader()::refresh);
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
            Row referrer = association.referrer(link);
            if (rows.contains(referrer)) {
              refersTo
                  .computeIfAbsent(referrer, row -> new ArrayList<>())
                  .add(association.referenced(link));
            }
            boolean stays = !rows.contains(referrer) || soft.leavesKeyBehind(association, link);
            if (stays
                && !soft.keeps(association, link)
                && !canTakeOutAhead(association, referrer)) {
              waiting.add(association.referenced(link));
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

  private boolean canTakeOutAhead(Association association, Row referrer) {
    return association.storage() != Storage.ENTRY
        && !association.is(Flag.NOT_NULL_COLUMN)
        && store.shortcuts().canWriteById(association)
        && (!association.isForeignKey() || store.shortcuts().canNullAhead(referrer.type()));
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
    unlinking.run(writer, stored, rows, row -> all.contains(row) || done.contains(row), early);
    Row.byType(rows)
        .forEach(
            (type, ofType) -> {
              // Whether or not a link was found: a map's key can stay in the row of a value that
              // has left it.
              type.referrers().stream()
                  .filter(referrer -> referrer.storage() == Storage.ENTRY)
                  .forEach(
                      referrer ->
                          writer.clearMapKeys(
                              referrer, ofType.stream().filter(row -> !soft.isSoft(row)).toList()));
              writer.deleteParts(type, ofType);
            });
    DeleteOrder order = DeleteOrder.of(all, stored);
    cut(writer, order.cuts().stream().filter(cut -> !soft.isSoft(cut.referenced())).toList());
    for (List<Row> batch : order.batches()) {
      EntityType type = batch.get(0).type();
      batch.stream()
          .filter(usual::containsKey)
          .forEach(row -> writer.deleteAsUsual(requireNonNull(usual.get(row))));
      writer.delete(
          type, usual.isEmpty() ? batch : batch.stream().filter(rows::contains).toList(), causes);
      if (!soft.erased().isEmpty()) {
        writer.erase(type, batch.stream().filter(soft.erased()::contains).toList());
      }
      batch.forEach(store::evict);
    }
  }

  /**
   * Nulls the links at which cycles are cut. Where one is the cause of a delete, this checks it
   * instead.
   */
  private void cut(Writer writer, List<StoredLink> cuts) {
    Map<Boolean, List<StoredLink>> byCause =
        cuts.stream().collect(Collectors.partitioningBy(cut -> causes.remove(cut.referrer(), cut)));
    StoredLink.byAssociation(byCause.getOrDefault(true, List.of()))
        .forEach((association, links) -> writer.unlink(association, links, Set.of()));
    StoredLink.byAssociation(byCause.getOrDefault(false, List.of()))
        .forEach(writer::unlinkIfLinked);
    for (StoredLink cut : cuts) {
      Object entity = store.context().find(cut.referrer());
      // Its delete may repeat every column as the object has it.
      if (entity != null
          && cut.association().storage() == Storage.COLUMN
          && !store.shortcuts().canNullAhead(cut.referrer().type())) {
        cut.association().slot().set(entity, null, store.journal());
      }
    }
  }
}
