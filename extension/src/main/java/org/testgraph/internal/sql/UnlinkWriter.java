package org.testgraph.internal.sql;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Deletes;
import org.testgraph.internal.store.Step.Unlink;
import org.testgraph.internal.store.Step.Unlink.Kind;
import org.testgraph.internal.store.Store;

/**
 * Takes out the links that the provider's own updates do not. A row with no object in the
 * persistence context is changed by id, and its version goes up once, however many links it loses.
 */
public final class UnlinkWriter {
  private final Store store;
  private final LinkWriter writer;
  private final Set<Row> erased;
  private final boolean unheard;
  private final Set<Row> changed = new HashSet<>();
  private final Map<Association, Set<Row>> updatedByProvider = new HashMap<>();

  /** The objects whose references the planner has cleared; null for all. A flush loads more. */
  private final @Nullable Set<Object> cleaned;

  /** Must be made before the flush, while the objects still have their changes. */
  public UnlinkWriter(Store store, Database database, Changes changes) {
    this.store = store;
    this.writer = new LinkWriter(store, database);
    Deletes deletes = changes.allDeletes();
    this.unheard = deletes.facts().cleanUp() == Deletes.CleanUp.UNHEARD;
    Context context = store.context();
    cleaned = deletes.batches().isEmpty() ? null : Identity.setOf(context.objects());
    erased = deletes.soft(store.shortcuts()).erased();
    for (Unlink unlink : deletes.unlinks()) {
      Association association = unlink.association();
      if (!unlink.isInPlan() || !isWrittenByProvider(association)) {
        continue;
      }
      for (LinkEnds link : unlink.links()) {
        Object owner = context.find(link.owner());
        if (owner != null && store.tracking().hasUnflushedChange(owner, association)) {
          updatedByProvider.computeIfAbsent(association, a -> new HashSet<>()).add(link.owner());
        }
      }
    }
  }

  private static boolean isWrittenByProvider(Association association) {
    return association.storage() == Storage.COLUMN
        && !association.is(Flag.LEFT_OUT_OF_INSERT)
        && !association.isUnknownToObjects();
  }

  /** Whether the row has a managed object that the planner has seen to. */
  boolean isCleaned(Row row) {
    Object entity = store.context().find(row);
    return entity != null && (cleaned == null || cleaned.contains(entity));
  }

  /**
   * Runs a step.
   *
   * @param early whether the provider's updates are still to come
   * @param repeated the links that deletes by id are to repeat
   */
  public void run(Unlink step, boolean early, Map<Row, RowLink> repeated) {
    Association association = step.association();
    if (step.kind() == Kind.BOTH_GO && association.isForeignKey()) {
      cutCycles(step, repeated);
      return;
    }
    if (step.isLeftToDatabase()) {
      return;
    }
    if (step.kind() == Kind.OWNER_STAYS && association.storage() == Storage.TARGET_COLUMN) {
      return; // the link goes with the member's row
    }
    List<LinkEnds> inMemory = new ArrayList<>();
    List<LinkEnds> byId = new ArrayList<>();
    for (LinkEnds link :
        association.isForeignKey() ? new LinkedHashSet<>(step.links()) : step.links()) {
      Row referrer = association.referrer(link);
      if (!link.owner().isStored() || !link.target().isStored()) {
        continue;
      }
      if (step.kind() == Kind.BOTH_GO || isCleaned(referrer)) {
        inMemory.add(link);
      } else if (store.shortcuts().canUnlinkById(association, referrer.type(), unheard)) {
        byId.add(link);
      } else { // the row needs the provider, but could not be loaded
        throw Conflicts.changed(referrer.type());
      }
    }
    if (association.isForeignKey()) {
      nullKeys(association, inMemory, byId, early);
    } else if (store.shortcuts().canWriteById(association)) {
      writer.takeOut(association, inMemory);
      if (writer.takeOut(association, byId) != byId.size()) {
        throw Conflicts.changed(store.model().type(association.owner()));
      }
      writer.raiseVersions(firstChanges(byId.stream().map(LinkEnds::owner)));
    }
  }

  private void nullKeys(
      Association association, List<LinkEnds> inMemory, List<LinkEnds> byId, boolean early) {
    if (early
        ? store.schema().refusesNull(association)
        : !store.schema().canBeUnlinked(association)) {
      return;
    }
    Set<Row> updated = early ? Set.of() : updatedByProvider.getOrDefault(association, Set.of());
    Map<Boolean, List<LinkEnds>> byNeed =
        inMemory.stream()
            .filter(link -> !updated.contains(association.referrer(link)))
            .collect(Collectors.partitioningBy(link -> !early && needsProvider(association, link)));
    writer.takeOut(association, byNeed.getOrDefault(false, List.of()));
    // Where the provider has not taken a link out, its object was out of date.
    if (writer.takeOut(association, byNeed.getOrDefault(true, List.of())) > 0) {
      throw Conflicts.changed(store.model().type(association.owner()));
    }
    writer.unlink(association, byId, firstChanges(byId.stream().map(association::referrer)));
  }

  private boolean needsProvider(Association association, LinkEnds link) {
    return isWrittenByProvider(association)
        && store.shortcuts().followsKeys(association)
        && !store.shortcuts().canUpdateById(link.owner().type())
        && !erased.contains(link.target());
  }

  /** A link that a delete was to repeat is checked here instead. */
  private void cutCycles(Unlink step, Map<Row, RowLink> repeated) {
    Association association = step.association();
    List<LinkEnds> checked = new ArrayList<>();
    List<LinkEnds> others = new ArrayList<>();
    for (LinkEnds link : step.links()) {
      Row referrer = association.referrer(link);
      (repeated.remove(referrer, new RowLink(association, link)) ? checked : others).add(link);
      Object entity = store.context().find(referrer);
      // Its delete may repeat every column as the object has it.
      if (entity != null
          && association.storage() == Storage.COLUMN
          && !store.shortcuts().canNullAhead(referrer.type())) {
        association.slot().set(entity, null, store.journal());
        if (association.plainKey() != null) {
          store.clearKey(entity, association, store.journal());
        }
        store.tracking().nulledInRow(entity, association);
      }
    }
    writer.unlink(association, checked, Set.of());
    writer.takeOut(association, others);
  }

  public void raiseVersions(List<Row> rows) {
    writer.raiseVersions(
        firstChanges(
            rows.stream()
                .filter(row -> !isCleaned(row) && store.shortcuts().canUpdateById(row.type()))));
  }

  private Set<Row> firstChanges(Stream<Row> rows) {
    Set<Row> first = new LinkedHashSet<>();
    rows.filter(changed::add).forEach(first::add);
    first.forEach(store::evict);
    return first;
  }
}
