package org.testgraph.internal.merge;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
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
    aggregate.parts().forEach(this::checkMembers);
    aggregate.parts().stream().filter(Part::isCopy).forEach(this::copy);
    aggregate.parts().forEach(this::claimMembers);
    return unlisted;
  }

  private void copy(Part part) {
    List<Association> associations = part.type().associations();
    for (Association association : associations) {
      if (!part.states(association)) {
        continue;
      }
      if (part.onlyAddsTo(association)) {
        if (!association
            .slot()
            .addMissing(part.source(), part.managed(), aggregate::managed, journal)) {
          throw new GraphException(
              "Cannot merge the %s: it lies above the root of this merge, so its %s can only gain members, and one of them would push out another. Merge the %s itself."
                  .formatted(part.type(), association, part.type()));
        }
      } else if (association.is(Flag.MANY)) {
        copyMembers(part, association);
      } else if (!association.is(Flag.NOT_UPDATABLE)) {
        copyToOne(part, association);
      }
    }
    store.copyValues(part.source(), part.managed(), aggregate::managed, part.isAbove());
    for (Association association : associations) {
      KeyAttributes basics = association.keyAttributes();
      if (basics != null
          && association.storage() == Storage.COLUMN
          && !basics.areSet(part.source())) {
        association
            .slot()
            .loadedTargets(part.managed())
            .forEach(target -> basics.fill(part.managed(), target, journal));
      }
    }
  }

  private void copyToOne(Part part, Association association) {
    Object target = toOneTarget(part, association);
    Object former = association.slot().target(part.managed());
    association.slot().set(part.managed(), target, journal);
    if (target == null && former != null && store.context().contains(former)) {
      // Or else the link would be set again from that side, if the graph leads there.
      for (Association inverse :
          store.model().typeOf(former).inversesOf(association, part.type())) {
        inverse.slot().replace(former, member -> member == part.managed() ? null : member, journal);
        unlisted.add(part.managed());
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
        if (inverse.slot().isLoaded(member) && store.context().contains(member)) {
          inverse
              .slot()
              .replace(member, holder -> holder == part.managed() ? null : holder, journal);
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
    if (managed == null) {
      throw new GraphException(
          "Cannot merge the %s: the column of %s is set to %s, but there is no such %s. Use the id of an existing row."
              .formatted(part.type(), association, store.context().describe(named), named.type()));
    }
    return managed;
  }

  /** An id alone must not take a member away from an owner outside the aggregate. */
  private void checkMembers(Part holder) {
    forEachDetachedMember(
        holder,
        (member, owning) -> {
          Object managed = aggregate.managed(member);
          Object owner = owning.slot().target(managed);
          if (owner == holder.managed() || !claims(holder, member, owning)) {
            return;
          }
          store.model().typeOf(managed).checkWritable();
          boolean stated = !owning.slot().loadedTargets(member).isEmpty();
          if (owning.is(Flag.NOT_UPDATABLE)
              || (owner != null
                  && !stated
                  && aggregate.partOf(owner) == null
                  && !formerMembers.contains(owner))) {
            throw new GraphException(
                "Cannot merge the %s: it lists the %s with id %s, whose %s names another owner. %s"
                    .formatted(
                        holder.type(),
                        store.model().typeOf(managed),
                        store.context().describe(store.rowOf(managed)),
                        owning,
                        owning.is(Flag.NOT_UPDATABLE)
                            ? "That cannot be updated, so list a new object instead."
                            : "To move it, set that attribute too."));
          }
        });
  }

  private void claimMembers(Part holder) {
    forEachDetachedMember(
        holder,
        (member, owning) -> {
          if (claims(holder, member, owning)) {
            owning.slot().set(aggregate.managed(member), holder.managed(), journal);
          }
        });
  }

  private boolean claims(Part holder, Object member, Association owning) {
    return owning.slot().isLoaded(member)
        && owning.slot().loadedTargets(member).stream()
            .allMatch(owner -> aggregate.managed(owner) == holder.managed());
  }

  private void forEachDetachedMember(Part holder, BiConsumer<Object, Association> action) {
    for (Association inverse : holder.type().associations()) {
      for (Object member :
          inverse.mappedBy() == null ? List.of() : inverse.slot().loadedTargets(holder.source())) {
        if (aggregate.managed(member) != member) {
          Association owning = inverse.owningSide(store.model().typeOf(member));
          if (owning != null && !owning.is(Flag.MANY)) {
            action.accept(member, owning);
          }
        }
      }
    }
  }
}
