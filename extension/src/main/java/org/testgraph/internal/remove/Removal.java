package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;

/** Runs a remove plan on the persistence context: callbacks, unlinking in memory, and marking. */
public final class Removal {
  private final Store store;
  private final Context context;
  private final RemovePlan plan;

  private final RemovalLoader loader;

  /** The objects that were managed when their references were cleared. */
  private Set<Object> swept = Set.of();

  private Removal(Store store, RemovePlan plan, boolean loadAll) {
    this.store = store;
    this.context = store.context();
    this.plan = plan;
    this.loader = new RemovalLoader(store, plan, loadAll);
  }

  /** Plans, refuses or runs a removal, with a flush of its own. */
  public static Plan run(Store store, Supplier<RemoveRequest> request) {
    Flush flush = new Flush();
    Removal removal = stage(store, request, flush);
    Deletion deletion = removal.joinFlush(flush);
    store.flush(flush);
    deletion.finish();
    return removal.plan.summary();
  }

  /**
   * Plans or refuses, and changes the objects in ways that the journal can undo. It writes nothing.
   */
  public static Removal stage(Store store, Supplier<RemoveRequest> request, Flush flush) {
    Set<Object> announced = Identity.set();
    while (true) {
      Removal removal =
          new Removal(store, RemovePlanner.plan(store, request.get()).orRefuse(), false);
      removal.load();
      if (!new RemoveCallbacks(store, removal.plan).run(announced)) {
        removal.unlinkAndMark(flush.kept(), Set.of());
        return removal;
      }
    }
  }

  public RemovePlan plan() {
    return plan;
  }

  /** Sees to the objects that have become managed since {@link #stage}. */
  public void restage(Flush flush) {
    unlinkAndMark(flush.kept(), Set.of());
  }

  /** Hands the database's part to the flush. */
  public Deletion joinFlush(Flush flush) {
    managed(plan.deleted()).forEach(context::settle);
    Deletion deletion = new Deletion(store, plan, expectLinks(flush), swept::contains);
    flush.deleter(deletion);
    return deletion;
  }

  /**
   * Has the flush check the links that the plan relies on, and returns those that a delete by id
   * can repeat instead.
   */
  Map<Row, StoredLink> expectLinks(Flush flush) {
    Map<Row, StoredLink> repeated = new HashMap<>();
    plan.causes()
        .forEach(
            (row, cause) -> {
              if (cause.association().isForeignKey()
                  && cause.referrer().equals(row)
                  && context.find(row) == null) {
                repeated.put(row, cause);
              } else {
                flush.expect(cause, false);
              }
            });
    plan.unlinked()
        .forEach(
            (association, links) -> {
              for (Link link : association.storage() == Storage.COLUMN ? links : List.<Link>of()) {
                if (context.find(link.owner()) != null
                    && !plan.unflushed().contains(new StoredLink(association, link))) {
                  flush.expect(new StoredLink(association, link), true);
                }
              }
            });
    return repeated;
  }

  /** Starts a removal that stays in memory until the application's own flush. */
  static Removal inMemory(Store store, RemovePlan plan) {
    return new Removal(store, plan, true);
  }

  /** Loads the deleted rows that need it, and returns the objects of all that are managed. */
  List<Object> load() {
    loader.loadDeleted();
    return managed(plan.deleted());
  }

  /**
   * Clears every reference in memory to a deleted row, and marks the deleted objects as removed.
   *
   * @param underWay the objects that the provider is removing itself
   */
  void unlinkAndMark(Set<Object> kept, Set<Object> underWay) {
    loader.loadReferrers();
    plan.released()
        .forEach((association, links) -> links.forEach(link -> release(association, link, kept)));
    plan.unlinked()
        .forEach(
            (association, links) ->
                links.forEach(link -> keepFromOrphanRemoval(association, link, kept)));
    new ReferenceCleaner(store, plan).run();
    swept = Identity.setOf(context.objects());
    loader.noteMissedLinks();
    plan.stillLinked().forEach(store::evict);
    plan.shown()
        .forEach(
            (inverse, links) ->
                links.stream()
                    .map(Link::owner)
                    .distinct()
                    .forEach(holder -> forget(inverse, holder)));
    for (Object entity : managed(plan.deleted())) {
      if (!kept.isEmpty()
          && (underWay.contains(entity)
              || store.shortcuts().isSoftDeleted(store.model().typeOf(entity)))) {
        shieldFromCascade(entity, kept);
      }
      context.markRemoved(entity, underWay.contains(entity));
    }
  }

  /**
   * The provider cascades from what it is removing itself, or hands to a redirector, and knows
   * nothing of rules.
   */
  private void shieldFromCascade(Object entity, Set<Object> kept) {
    for (Association association : store.model().typeOf(entity).associations()) {
      if (association.is(Flag.CASCADE_REMOVE)) {
        association
            .slot()
            .replace(entity, member -> kept.contains(member) ? null : member, store.journal());
      }
    }
  }

  private void release(Association association, Link link, Set<Object> kept) {
    Object member = context.find(link.target());
    if (member != null) {
      kept.add(member);
      KeyAttributes basics = association.keyAttributes();
      if (basics != null
          && association.storage() == Storage.TARGET_COLUMN
          && !new SoftDeletes(store, plan.request()).keeps(association, link)) {
        basics.clear(member, store.journal());
      }
    }
  }

  /** A rule can keep a member that the deleted holder's orphan removal would take along. */
  private void keepFromOrphanRemoval(Association association, Link link, Set<Object> kept) {
    for (Association inverse : link.target().type().inversesOf(association, link.owner().type())) {
      Object member = inverse.is(Flag.CASCADE_REMOVE) ? context.find(link.owner()) : null;
      if (member != null) {
        kept.add(member);
      }
    }
  }

  private void forget(Association inverse, Row holder) {
    if (holder.isStored()) {
      Object entity = context.find(holder);
      if (entity != null && !inverse.slot().isLoaded(entity)) {
        context.bypassCache(entity, inverse);
      }
      store.evict(holder);
    }
  }

  private List<Object> managed(Collection<Row> rows) {
    List<Object> entities = new ArrayList<>();
    for (Row row : rows) {
      Object entity = context.find(row);
      if (entity != null && context.contains(entity)) {
        entities.add(entity);
      }
    }
    return entities;
  }
}
