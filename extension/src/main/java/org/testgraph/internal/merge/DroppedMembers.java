package org.testgraph.internal.merge;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.RemoveBlockedException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.LinkEnds;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.plan.PlanBuilder;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Preparation;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Store;

/** Finds the members that an aggregate's associations no longer have, and decides their fate. */
final class DroppedMembers {

  /** An association's members before the merge, with the links that the database must have. */
  private record Before(
      Part holder,
      Association association,
      List<Object> members,
      IdentityHashMap<Object, RowLink> stored) {}

  private final Store store;
  private final Aggregate aggregate;
  private final List<Before> befores = new ArrayList<>();
  private final List<Changes.Blocker> blockers = new ArrayList<>();
  private final List<Step.CheckLink> checks = new ArrayList<>();
  private final Set<Object> kept = Identity.set();
  private final List<Object> removed = new ArrayList<>();

  /** Whether any member was dropped. */
  boolean any;

  /** Reads the members as they are now, so it must come before the state is copied. */
  DroppedMembers(Store store, Aggregate aggregate) {
    this.store = store;
    this.aggregate = aggregate;
    Map<Association, List<Part>> holders = new LinkedHashMap<>();
    for (Part part : aggregate.parts()) {
      for (Association association : part.type().associations()) {
        if (!part.isNew()
            && matters(association)
            && part.states(association)
            && !part.onlyAddsTo(association)) {
          Groups.add(holders, association, part);
        }
      }
    }
    holders.forEach(this::readMembers);
  }

  /** Whether dropping a member takes more than a change to the association itself. */
  private static boolean matters(Association association) {
    return association.is(Flag.CASCADE_REMOVE)
        || association.mappedBy() != null
        || association.storage() == Storage.TARGET_COLUMN;
  }

  private void readMembers(Association association, List<Part> holders) {
    Map<Row, Before> byRow = new LinkedHashMap<>();
    for (Part holder : holders) {
      store.context().bypassCache(holder.managed(), association);
      List<Object> members = new ArrayList<>(association.slot().targets(holder.managed()));
      members.replaceAll(
          member ->
              store.model().proxies().isUnloaded(member) ? aggregate.managed(member) : member);
      Before before = new Before(holder, association, members, new IdentityHashMap<>());
      byRow.put(store.rowOf(holder.managed()), before);
      befores.add(before);
    }
    if (!store.shortcuts().followsKeys(association)) {
      return;
    }
    // The managed collection may be stale, or be the very one that the caller edited.
    List<Row> stored = byRow.keySet().stream().filter(Row::isStored).toList();
    List<LinkEnds> links = store.reader().linksFrom(association, stored).visible();
    Map<Row, Object> members =
        store.loader().load(links.stream().map(LinkEnds::target).toList(), true);
    for (LinkEnds link : links) {
      Object member = members.get(link.target());
      if (member != null) {
        Before before = requireNonNull(byRow.get(link.owner()));
        before.members.add(member);
        showStoredLink(before, member);
      }
    }
    byRow.forEach(this::noteStoredLinks);
  }

  /** Makes a stale member show its holder, or else dropping the member would change nothing. */
  private void showStoredLink(Before before, Object member) {
    Association owning = before.association.owningSide(store.model().typeOf(member));
    Object holder = before.holder.managed();
    if (owning != null
        && owning.storage() == Storage.COLUMN
        && owning.slot().target(member) != holder
        && !store.tracking().hasUnflushedChange(member, owning)) {
      store.tracking().catchUp(member, owning, holder);
    }
  }

  private void noteStoredLinks(Row holder, Before before) {
    Context context = store.context();
    Association association = before.association;
    boolean inverse = association.storage() == Storage.INVERSE;
    List<Object> flushed = before.members;
    if (store.tracking().hasUnflushedChange(before.holder.managed(), association)) {
      // The provider would remove as orphans even those that the database no longer links to it.
      List<Object> previous =
          association.is(Flag.MANY)
              ? store.tracking().previousMembers(before.holder.managed(), association)
              : List.of();
      before.members.addAll(previous);
      flushed = inverse ? before.members : previous;
    }
    for (Object member : holder.isStored() ? flushed : List.of()) {
      RowLink link =
          context.contains(member) && !context.isUnsaved(member)
              ? RowLink.of(association, new LinkEnds(holder, store.rowOf(member)))
              : null;
      if (link != null
          && (!inverse || !store.tracking().hasUnflushedChange(member, link.association()))) {
        before.stored.put(member, link);
      }
    }
  }

  /** Unlinks the dropped members that stay, and returns those that are to be removed. */
  List<Object> resolve() {
    for (Before before : befores) {
      Object holder = before.holder.managed();
      Set<Object> settled = Identity.set();
      List<Object> members = before.association.slot().targets(holder);
      members.forEach(member -> settled.add(aggregate.managed(member)));
      if (before.association.is(Flag.MANY)) {
        settled.addAll(aggregate.implied(holder, before.association));
      }
      for (Object member : before.members) {
        if (settled.add(member)
            && store.context().contains(member)
            && !store.context().isRemoved(member)) {
          drop(before, member);
        }
      }
    }
    if (!blockers.isEmpty()) {
      throw new RemoveBlockedException(
          PlanBuilder.summary(store, Changes.NONE.blockedBy(blockers)));
    }
    return removed;
  }

  /** What the provider needs for the members that {@link #resolve} has dropped. */
  Preparation preparation() {
    return new Preparation(Set.of(), kept, checks, List.of());
  }

  /** The members that the aggregate owned before the merge. */
  Set<Object> ownedBefore() {
    return Identity.setOf(
        befores.stream()
            .filter(before -> before.association.is(Flag.CASCADE_REMOVE))
            .flatMap(before -> before.members.stream())
            .toList());
  }

  private void drop(Before before, Object member) {
    any = true;
    Object holder = before.holder.managed();
    Association association = before.association;
    RowLink stored = before.stored.get(member);
    EntityType type = store.model().typeOf(member);
    Association owning = association.owningSide(type);
    List<Object> owners = owning == null ? List.of() : owning.slot().targets(member);
    boolean stillLinked = owners.stream().anyMatch(owner -> owner == holder);
    boolean moved =
        aggregate.partOf(member) != null
            || (owning != null && !owning.is(Flag.MANY) && !owners.isEmpty() && !stillLinked);
    if (association.is(Flag.CASCADE_REMOVE) && !moved) {
      removed.add(member);
      if (stored != null) {
        checks.add(new Step.CheckLink(stored, false));
      }
      return;
    }
    kept.add(member);
    if (owning != null && stillLinked) {
      if (store.schema().canLoseTarget(owning)) {
        if (stored != null && owning.isForeignKey()) {
          checks.add(new Step.CheckLink(stored, true));
        }
        owning.slot().remove(member, holder, store.journal());
        kept.add(holder); // it has let go of the member, and is no orphan for that
        store.clearKey(member, owning, store.journal());
      } else {
        block(member, owning, association);
      }
    } else if (association.storage() == Storage.TARGET_COLUMN && !isListed(member, association)) {
      if (store.schema().canBeUnlinked(association)) {
        store.clearKey(member, association, store.journal());
      } else {
        block(member, association, association);
      }
    }
  }

  private boolean isListed(Object member, Association association) {
    return aggregate.parts().stream()
        .filter(part -> part.type().declaresOrInherits(association))
        .flatMap(part -> association.slot().loadedTargets(part.managed()).stream())
        .anyMatch(listed -> aggregate.managed(listed) == member);
  }

  private void block(Object member, Association required, Association droppedFrom) {
    String reason =
        "%s is required, and they were dropped from %s, which does not own them. Keep them, or remove them first."
            .formatted(required, droppedFrom);
    blockers.add(new Changes.BlockingRow(store.rowOf(member), required, reason, false));
  }
}
