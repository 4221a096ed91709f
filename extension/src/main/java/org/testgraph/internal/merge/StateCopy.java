package org.testgraph.internal.merge;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Store;

/** Copies the state of an aggregate's objects onto their managed instances. */
final class StateCopy {
  private final Store store;
  private final Aggregate aggregate;
  private final Journal journal;
  private final Set<Object> formerMembers;
  private final List<Object> unlisted = new ArrayList<>();

  StateCopy(Store store, Aggregate aggregate, Set<Object> formerMembers) {
    this.formerMembers = formerMembers;
    this.store = store;
    this.aggregate = aggregate;
    this.journal = store.journal();
  }

  /** Returns the objects that have left their holders, and are no orphans for that. */
  List<Object> run() {
    // Before the copies, which would hide whom a member belongs to now.
    forEachClaimedMember(this::checkClaim);
    aggregate.parts().stream().filter(Part::isCopy).forEach(this::copy);
    forEachClaimedMember(this::grantClaim);
    return unlisted;
  }

  private void copy(Part part) {
    List<Association> associations = part.type().associations();
    for (Association association : associations) {
      if (!part.states(association)) {
        continue;
      }
      Slot slot = association.slot();
      if (part.onlyAddsTo(association)) {
        if (!slot.addMissing(part.source(), part.managed(), aggregate::managed, journal)) {
          throw new GraphException(
              "Cannot merge the %s: it lies above the root of this merge, so its %s can only gain members, and one of them would push out another. Merge the %s itself."
                  .formatted(part.type(), association, part.type()));
        }
      } else if (association.is(Flag.MANY)) {
        copyMembers(part, association);
      } else if (!association.is(Flag.NOT_UPDATABLE)) {
        copyToOne(part, association);
      } else if (association.is(Flag.PART_OF_ID) && !part.isNew()) {
        checkSameTarget(part, association);
      }
    }
    IgnoredLinks ignored = new IgnoredLinks(store, part);
    store.values(aggregate::managed, part.isAbove()).copy(part.source(), part.managed());
    ignored.putBack();
    for (Association association : part.followed()) {
      KeyAttributes basics = association.keyAttributes();
      if (basics != null
          && association.storage() == Storage.COLUMN
          && !basics.areSet(part.source())) {
        for (Object target : association.slot().loadedTargets(part.managed())) {
          basics.fill(part.managed(), target, journal);
        }
      }
    }
  }

  /** Refuses to move a link that gives the id. Other links that are not updatable just stay. */
  private void checkSameTarget(Part part, Association association) {
    Object wanted = association.slot().target(part.source());
    Object stored = wanted == null ? null : association.slot().target(part.managed());
    if (wanted != null
        && stored != null
        && !store.rowOf(aggregate.managed(wanted)).equals(store.rowOf(stored))) {
      throw new GraphException(
          "Cannot merge the %s with id %s: its %s gives it that id, and now names another row. Remove it, and persist a new %s instead."
              .formatted(part.type(), store.idOf(part.managed()), association, part.type()));
    }
  }

  private void copyToOne(Part part, Association association) {
    Object target = toOneTarget(part, association);
    Object former = association.slot().target(part.managed());
    association.slot().set(part.managed(), target, journal);
    if (target == null && former != null && store.context().contains(former)) {
      // Or else the link would be set again from that side, if the graph leads there.
      EntityType type = store.model().typeOf(former);
      for (Association inverse : type.inversesOf(association, part.type())) {
        if (!part.ignored().covers(type, inverse)) {
          inverse.slot().remove(former, part.managed(), journal);
          unlisted.add(part.managed());
        }
      }
    }
  }

  private void copyMembers(Part part, Association association) {
    Slot slot = association.slot();
    Set<Object> dropped =
        Identity.setOf(
            association.storage() == Storage.JOIN_TABLE ? slot.targets(part.managed()) : List.of());
    slot.copy(part.source(), part.managed(), aggregate::managed, journal);
    slot.targets(part.managed()).forEach(dropped::remove);
    for (Object member : dropped) {
      EntityType type = store.model().typeOf(member);
      for (Association inverse : type.inversesOf(association, part.type())) {
        if (inverse.slot().isLoaded(member)
            && store.context().contains(member)
            && !part.ignored().covers(type, inverse)) {
          inverse.slot().remove(member, part.managed(), journal);
        } else {
          store.context().bypassCache(member, inverse);
        }
        Row row = store.rowOf(member);
        if (row.isStored()) {
          store.evict(row);
        }
      }
    }
  }

  /** A null is only unset if the other side, or a second mapping of the column, names a target. */
  private @Nullable Object toOneTarget(Part part, Association association) {
    Object target = association.slot().target(part.source());
    if (target != null) {
      return aggregate.managed(target);
    }
    List<Object> implied = aggregate.implied(part.managed(), association);
    if (!implied.isEmpty()) {
      return implied.get(0);
    }
    KeyAttributes basics = association.keyAttributes();
    Object key = basics == null ? null : basics.key(part.source());
    if (key == null) {
      return basics != null && basics.areSet(part.source())
          ? association.slot().target(part.managed())
          : null;
    }
    Row named = new Row(store.model().type(association.target()), key);
    Object managed = aggregate.managed(named);
    if (managed == null && basics != null && key.equals(basics.key(part.managed()))) {
      return association.slot().target(part.managed()); // it goes on naming a hidden row
    }
    if (managed == null && part.type().rivalsOf(association).isEmpty()) {
      throw new GraphException(
          "Cannot merge the %s: the column of %s is set to %s, but there is no such %s. Use the id of an existing row."
              .formatted(part.type(), association, store.context().describe(named), named.type()));
    }
    return managed;
  }

  /** A holder lists a detached member, whose own side names that holder or none. */
  private record Claim(Part holder, Object member, Association owning) {}

  private void forEachClaimedMember(Consumer<Claim> action) {
    for (Part holder : aggregate.parts()) {
      for (Association inverse : holder.type().associations()) {
        if (inverse.mappedBy() == null || holder.ignored().freezes(holder.type(), inverse)) {
          continue;
        }
        for (Object member : inverse.slot().loadedTargets(holder.source())) {
          Association owning =
              aggregate.managed(member) == member
                  ? null
                  : inverse.owningSide(store.model().typeOf(member));
          if (owning != null
              && !owning.is(Flag.MANY)
              && owning.slot().isLoaded(member)
              && owning.slot().targets(member).stream()
                  .allMatch(owner -> aggregate.managed(owner) == holder.managed())) {
            action.accept(new Claim(holder, member, owning));
          }
        }
      }
    }
  }

  private void grantClaim(Claim claim) {
    claim.owning.slot().set(aggregate.managed(claim.member), claim.holder.managed(), journal);
  }

  /** An id alone must not take a member away from an owner outside the aggregate. */
  private void checkClaim(Claim claim) {
    Object managed = aggregate.managed(claim.member);
    Object owner = claim.owning.slot().target(managed);
    if (owner == claim.holder.managed()) {
      return;
    }
    EntityType type = store.model().typeOf(managed);
    type.checkWritable();
    boolean fixed = claim.owning.is(Flag.NOT_UPDATABLE);
    boolean outside =
        owner != null && aggregate.partOf(owner) == null && !formerMembers.contains(owner);
    if (fixed || (outside && claim.owning.slot().target(claim.member) == null)) {
      String wayOut =
          fixed
              ? "That cannot be updated, so list a new object instead."
              : "To move it, set that attribute too.";
      throw new GraphException(
          "Cannot merge the %s: it lists the %s with id %s, whose %s names another owner. %s"
              .formatted(claim.holder.type(), type, store.idOf(managed), claim.owning, wayOut));
    }
  }
}
