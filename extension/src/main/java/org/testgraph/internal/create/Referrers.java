package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.LinkReader;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Store;

/**
 * One {@code createReferrers}. It saves all its rows or none, and makes sure that each link is
 * stored.
 */
public final class Referrers {
  private final Store store;
  private final Creation<Object> creation;
  private @Nullable ReferrerWalk walk;

  public Referrers(Store store, Creation.Hints hints, Rules rules, Object entity) {
    this.store = store;
    Row row = store.rowOf(entity);
    Object managed =
        row.isStored() ? store.loader().load(List.of(row), /* fresh= */ false).get(row) : null;
    if (managed == null) {
      throw new GraphException(
          "Cannot create referrers of the %s with id %s: it has no row. Save it first, as with create."
              .formatted(row.type(), store.idOf(entity)));
    }
    if (row.type().associations().stream().anyMatch(link -> showsHiddenRows(link, managed))) {
      store.write(Changes.NONE);
      store.loader().refreshAlone(row);
    }
    creation =
        Creation.anew(
            hints,
            planner -> {
              walk = new ReferrerWalk(store, planner, hints.ignored(), rules);
              return walk.from(managed);
            });
  }

  /**
   * Hibernate cannot add to a loaded many-to-many that a tenant or a filter applies to, so it is
   * unloaded.
   */
  private boolean showsHiddenRows(Association link, Object entity) {
    return link.storage() == Storage.INVERSE
        && link.is(Flag.MANY)
        && link.is(Flag.SHARED_TARGETS)
        && link.slot().isLoaded(entity)
        && store.model().concreteTypes(link.target()).stream()
            .anyMatch(store.shortcuts()::hidesRows);
  }

  /** The arguments are those of {@link Creation#save}. */
  public Plan save(Consumer<Save> check, Consumer<Save> write) {
    Save save;
    try {
      save = creation.save(store, check, write);
    } catch (GraphException refusal) {
      GraphException explained =
          new GraphException(
              refusal.getMessage()
                  + "\nTo do without the row of a link, name that link with ignoring.");
      explained.initCause(refusal);
      throw explained;
    }
    ReferrerWalk done = requireNonNull(walk);
    List<Changes.Blocker> blockers = new ArrayList<>();
    Groups.by(done.links, ObjectLink::association).forEach(this::ensureStored);
    done.visited.stream()
        .flatMap(type -> store.schema().keysFromOutside(type).stream())
        .distinct()
        .forEach(key -> blockers.add(new Changes.BlockingTable(key, 0, reason(key))));
    blockers.addAll(done.types.leftOut);
    return PlanBuilder.ofInserts(store, inserts(save, done.made), blockers);
  }

  private static String reason(KeyConstraint key) {
    return "The table %s refers to %s by the constraint %s, which no association maps, so no row was made there. Insert one with SQL."
        .formatted(key.table().label(), key.referenced().table().label(), key.name());
  }

  /** The mapping may not write a key, and a callback may have taken a link out. */
  private void ensureStored(Association association, List<ObjectLink> links) {
    if (association.plainKey() == null && !store.shortcuts().canReadKeys(association)) {
      return;
    }
    List<ObjectLink> missing = missing(association, links);
    if (!missing.isEmpty()
        && association.isForeignKey()
        && !store.schema().nullable(association).isEmpty()) {
      for (ObjectLink link : missing) {
        store.columns().overwrite(link.referrer(), association, link.referenced());
        store.evict(store.rowOf(link.referrer()));
        store.evict(store.rowOf(link.referenced()));
        store.loader().refreshAlone(store.rowOf(link.referrer()));
      }
      missing = missing(association, missing);
    }
    if (!missing.isEmpty()) {
      ForeignKey key = association.tableFromReferrer().target();
      String advice =
          key.holdsId()
              ? "Name"
              : "The link repeats %s, so give the %s a value there, or name"
                  .formatted(
                      String.join(", ", key.referenced().sql("")), key.entity().getSimpleName());
      throw new GraphException(
          "createReferrers could not store the link %s, so all is rolled back. %s that link with ignoring."
              .formatted(association, advice));
    }
  }

  private List<ObjectLink> missing(Association association, List<ObjectLink> links) {
    LinkReader.Found found =
        association.storage() == Storage.TARGET_COLUMN
            ? store
                .reader()
                .linksFrom(
                    association, links.stream().map(link -> store.rowOf(link.owner())).toList())
            : store
                .reader()
                .linksTo(
                    association, links.stream().map(link -> store.rowOf(link.target())).toList());
    Set<Row> linked =
        Stream.concat(found.visible().stream(), found.hidden().stream())
            .map(association::referrer)
            .collect(Collectors.toSet());
    return links.stream().filter(link -> !linked.contains(store.rowOf(link.referrer()))).toList();
  }

  /** Each new row, under the row that it was made for. */
  private List<Step.NewRow> inserts(Save save, Map<Draft, Association> referrers) {
    Map<Draft, Integer> numbers = new HashMap<>();
    List<Step.NewRow> rows = new ArrayList<>();
    for (Draft draft : creation.drafts()) {
      if (save.inserts(draft.entity) || store.context().contains(draft.entity)) {
        Association via =
            referrers.containsKey(draft) || draft.from == null
                ? referrers.get(draft)
                : draft.from.type.association(draft.via);
        Step.Cause cause =
            new Step.Cause(rows.size(), numbers.getOrDefault(draft.from, Step.Cause.ROOT), via);
        numbers.put(draft, rows.size());
        rows.add(new Step.NewRow(draft.entity, cause, List.of(), List.of(), List.of()));
      }
    }
    return rows;
  }
}
