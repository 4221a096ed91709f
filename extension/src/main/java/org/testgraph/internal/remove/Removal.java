package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.testgraph.Plan;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.StoredLink;
import org.testgraph.internal.model.Twins;
import org.testgraph.internal.store.Conflicts;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Flush;
import org.testgraph.internal.store.Store;

/**
 * Runs a remove plan on the persistence context. It loads only the rows for which a callback or a
 * rule could tell the difference, and leaves the others to be changed by id.
 */
public final class Removal {
  private final Store store;
  private final Context context;
  private final RemovePlan plan;

  /** Whether every row goes through the provider, because nothing may be written yet. */
  private final boolean loadAll;

  /** The objects that were managed when their references were cleared. */
  private Set<Object> swept = Set.of();

  private Removal(Store store, RemovePlan plan, boolean loadAll) {
    this.store = store;
    this.context = store.context();
    this.plan = plan;
    this.loadAll = loadAll;
  }

  /** Plans, refuses or runs a removal, with a flush of its own. */
  public static Plan run(Store store, Supplier<RemoveRequest> request) {
    Flush flush = new Flush();
    Removal removal = stage(store, request, flush);
    removal.joinFlush(flush);
    store.flush(flush);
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
      // What a callback has written would look like another transaction's change, so plan anew.
      if (!removal.announce(removal.load().stream().filter(announced::add).toList())) {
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

  /** Loads the deleted rows that need it, and returns the objects that are not removed yet. */
  List<Object> load() {
    List<Row> rows =
        plan.deleted().stream()
            .filter(
                row -> row.isStored() && (!store.shortcuts().canDeleteById(row.type()) || loadAll))
            .toList();
    Map<Row, Object> loaded = store.reader().load(rows, true);
    for (Row row : rows) {
      Object entity = loaded.get(row);
      if (entity == null && row.wasRead() && !plan.request().erased().contains(row)) {
        throw Conflicts.changed(row.type());
      }
      if (entity != null && store.shortcuts().keepsLastState(row.type())) {
        loadMembers(entity, row.type());
      }
    }
    return managed(plan.deleted());
  }

  /** The flush compares such an object with its row, and so loads what it holds in any case. */
  private void loadMembers(Object entity, EntityType type) {
    for (Association association : type.associations()) {
      if (association.is(Flag.ORPHAN_REMOVAL) || association.storage() == Storage.TARGET_COLUMN) {
        context.bypassCache(entity, association);
        association.slot().targets(entity);
      }
    }
  }

  /**
   * Runs the callbacks that come before the removal, and tells whether they wrote to the database.
   */
  boolean announce(List<Object> entities) {
    boolean wrote = false;
    for (Object entity : entities) {
      // An earlier callback may have removed it with em.remove, which has run its callbacks.
      if (context.contains(entity) && !context.isRemoved(entity)) {
        wrote |= context.announceRemoval(entity);
      }
    }
    return wrote;
  }

  /**
   * Clears every reference in memory to a deleted row, and marks the deleted objects as removed.
   *
   * @param underWay the objects that the provider is removing itself
   */
  void unlinkAndMark(Set<Object> kept, Set<Object> underWay) {
    loadReferrers();
    showMissedLinks();
    plan.released()
        .forEach((association, links) -> links.forEach(link -> release(association, link, kept)));
    plan.unlinked()
        .forEach(
            (association, links) ->
                links.forEach(link -> keepFromOrphanRemoval(association, link, kept)));
    new Sweep(store, plan).run();
    swept = Identity.setOf(context.objects());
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

  private void loadReferrers() {
    List<Row> rows = new ArrayList<>();
    plan.unlinked()
        .forEach(
            (association, links) ->
                links.forEach(
                    link -> {
                      if (!canUnlinkById(store, association, link.owner().type()) || loadAll) {
                        rows.add(link.owner());
                      }
                    }));
    plan.shown()
        .forEach(
            (inverse, links) ->
                links.forEach(
                    link -> {
                      if (inverse.is(Flag.ORDERED)) {
                        rows.add(link.owner());
                      }
                    }));
    plan.released()
        .forEach(
            (association, links) ->
                links.forEach(
                    link -> {
                      if (association.storage() == Storage.TARGET_COLUMN) {
                        rows.add(link.owner());
                        rows.add(link.target());
                      }
                    }));
    store.reader().load(rows.stream().filter(Row::isStored).distinct().toList(), true);
    // Loading an association can bring in further referrers, which then need theirs loaded.
    boolean loaded = true;
    while (loaded) {
      loaded = loadAssociations(plan.unlinked(), association -> true);
      loaded |= loadAssociations(plan.shown(), inverse -> inverse.is(Flag.ORDERED));
      loaded |=
          loadAssociations(
              plan.released(), association -> association.storage() == Storage.TARGET_COLUMN);
    }
  }

  /**
   * The provider nulls a foreign key only if its object shows the link, so a stale one catches up.
   */
  private void showMissedLinks() {
    for (StoredLink missed : plan.unshown()) {
      Association association = missed.association();
      Object owner = context.find(missed.link().owner());
      if (owner != null
          && association.storage() == Storage.COLUMN
          && !store.shortcuts().canUpdateById(missed.link().owner().type())) {
        store
            .reader()
            .load(List.of(missed.link().target()), true)
            .values()
            .forEach(target -> context.catchUp(owner, association, target));
      }
    }
  }

  static boolean canUnlinkById(Store store, Association association, EntityType referrer) {
    return store.shortcuts().canUpdateById(referrer)
        && store.shortcuts().canWriteById(association)
        && association.storage() != Storage.ENTRY
        && !association.is(Flag.ORDERED);
  }

  private boolean loadAssociations(
      Map<Association, List<Link>> links, Predicate<Association> wanted) {
    boolean loaded = false;
    for (Map.Entry<Association, List<Link>> entry : links.entrySet()) {
      Slot slot = entry.getKey().slot();
      for (Link link : wanted.test(entry.getKey()) ? entry.getValue() : List.<Link>of()) {
        Object owner = context.find(link.owner());
        if (owner != null && !slot.isLoaded(owner)) {
          context.bypassCache(owner, entry.getKey());
          slot.targets(owner);
          loaded = true;
        }
      }
    }
    return loaded;
  }

  private void release(Association association, Link link, Set<Object> kept) {
    Object member = context.find(link.target());
    if (member != null) {
      kept.add(member);
      Twins twins = association.twins();
      if (twins != null
          && association.storage() == Storage.TARGET_COLUMN
          && !new SoftDeletes(store, plan.request()).keeps(association, link)) {
        twins.clear(member, store.journal());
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
