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
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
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
    creation =
        Creation.anew(
            hints,
            planner -> {
              walk = new ReferrerWalk(store, planner, hints.ignored(), rules);
              return walk.from(managed);
            });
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
    for (ObjectLink link : links) {
      Row referrer = store.rowOf(link.referrer());
      if (linked.contains(referrer)) {
        continue;
      }
      if (!association.isForeignKey() || store.schema().nullable(association).isEmpty()) {
        throw new GraphException(
            "createReferrers has saved a %s, but the mapping has not stored its link %s, so all is rolled back. Name that link with ignoring."
                .formatted(referrer.type(), association));
      }
      store.columns().overwrite(link.referrer(), association, link.referenced());
      store.evict(referrer);
      store.evict(store.rowOf(link.referenced()));
      store.loader().refreshAlone(referrer);
    }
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
