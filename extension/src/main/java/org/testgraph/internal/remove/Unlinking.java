package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.HashSet;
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
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.Writer;

/** Takes out the stored links to deleted rows that the provider's own updates do not. */
final class Unlinking {
  private final Store store;
  private final @Nullable RemovePlan plan;
  private final SoftDeletes soft;
  private final Predicate<Row> swept;
  private final Set<Row> changed = new HashSet<>();

  /** {@code swept} tells whether a row's managed object has had its references cleared. */
  Unlinking(Store store, @Nullable RemovePlan plan, SoftDeletes soft, Predicate<Row> swept) {
    this.store = store;
    this.plan = plan;
    this.soft = soft;
    this.swept = swept;
  }

  /** The rows that were changed by id. */
  Set<Row> changed() {
    return changed;
  }

  /**
   * Takes out those of the links that lead to rows which are about to be deleted.
   *
   * @param rows the rows that are deleted now
   * @param goes tells whether a row is deleted, now or in another step
   * @param early whether the provider's updates are still to come
   */
  void run(Writer writer, StoredLinks stored, Set<Row> rows, Predicate<Row> goes, boolean early) {
    stored.forEach(
        (association, links) -> {
          List<Link> inMemory = new ArrayList<>();
          List<Link> byId = new ArrayList<>();
          for (Link link : association.isForeignKey() ? new LinkedHashSet<>(links) : links) {
            Row referrer = association.referrer(link);
            if (!rows.contains(association.referenced(link)) || soft.keeps(association, link)) {
              continue;
            }
            if (!goes.test(referrer)) {
              (swept.test(referrer) ? inMemory : byId).add(link);
            } else if (association.isForeignKey()
                ? soft.leavesKeyBehind(association, link)
                : !rows.contains(referrer) || association.storage() == Storage.ENTRY) {
              inMemory.add(link);
            }
          }
          checkPlanned(association, byId, stored);
          if (association.isForeignKey()) {
            nullKeys(writer, association, inMemory, byId, early);
          } else {
            deleteLinks(writer, association, inMemory, byId);
          }
          if (association.storage() == Storage.TARGET_COLUMN) {
            writer.raiseVersions(
                firstChanges(
                    links.stream()
                        .filter(link -> rows.contains(link.target()) && !soft.isSoft(link.target()))
                        .map(Link::owner)
                        .filter(
                            holder ->
                                !goes.test(holder)
                                    && !swept.test(holder)
                                    && store.shortcuts().canUpdateById(holder.type()))));
          }
        });
  }

  /**
   * A row that no plan has seen, or that needs the provider but could not be loaded, has changed
   * since.
   */
  private void checkPlanned(Association association, List<Link> links, StoredLinks stored) {
    boolean readAgain = !links.isEmpty() && (plan == null || stored != plan.stored());
    Set<Link> planned =
        readAgain && plan != null ? new HashSet<>(plan.stored().of(association)) : Set.of();
    for (Link link : links) {
      EntityType type = association.referrer(link).type();
      if ((readAgain && !planned.contains(link))
          || !RemovalLoader.canUnlinkById(store, association, type)) {
        throw Conflicts.changed(type);
      }
    }
  }

  private void nullKeys(
      Writer writer, Association association, List<Link> inMemory, List<Link> byId, boolean early) {
    if (early ? association.is(Flag.NOT_NULL_COLUMN) : !association.canBeUnlinked()) {
      return;
    }
    Set<Row> updated = early ? Set.of() : updatedByProvider(association);
    List<Link> left =
        inMemory.stream().filter(link -> !updated.contains(association.referrer(link))).toList();
    Map<Boolean, List<Link>> byNeed =
        left.stream()
            .collect(Collectors.partitioningBy(link -> !early && needsProvider(association, link)));
    writer.unlinkIfLinked(association, byNeed.getOrDefault(false, List.of()));
    // Where the provider has not taken a link out, its object was out of date.
    if (writer.unlinkIfLinked(association, byNeed.getOrDefault(true, List.of()))) {
      throw Conflicts.changed(store.model().type(association.owner()));
    }
    writer.unlink(association, byId, firstChanges(byId.stream().map(association::referrer)));
  }

  private boolean needsProvider(Association association, Link link) {
    return isWrittenByProvider(association)
        && store.shortcuts().followsKeys(association)
        && !store.shortcuts().canUpdateById(link.owner().type())
        && !soft.erased().contains(link.target());
  }

  private static boolean isWrittenByProvider(Association association) {
    return association.storage() == Storage.COLUMN && !association.is(Flag.LEFT_OUT_OF_INSERT);
  }

  private Set<Row> updatedByProvider(Association association) {
    return plan == null || !isWrittenByProvider(association)
        ? Set.of()
        : plan.unlinked().getOrDefault(association, List.of()).stream()
            .filter(link -> !plan.unshown().contains(new StoredLink(association, link)))
            .map(Link::owner)
            .filter(swept)
            .collect(Collectors.toSet());
  }

  private void deleteLinks(
      Writer writer, Association association, List<Link> inMemory, List<Link> byId) {
    if (store.shortcuts().canWriteById(association)) {
      writer.deleteLinksIfLinked(association, inMemory);
      writer.deleteLinks(association, byId);
      writer.raiseVersions(firstChanges(byId.stream().map(Link::owner)));
    }
  }

  /** A row's version goes up once, however many links it loses, and not if it is to be deleted. */
  private Set<Row> firstChanges(Stream<Row> rows) {
    Set<Row> first = new LinkedHashSet<>();
    rows.filter(row -> (plan == null || !plan.deleted().contains(row)) && changed.add(row))
        .forEach(first::add);
    first.forEach(store::evict);
    return first;
  }
}
