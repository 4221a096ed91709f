package org.testgraph.internal.merge;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Store;

/**
 * A second object for a row whose state the merge takes from a first one. Only one of them can be
 * saved, so they must agree.
 *
 * @param from the part that leads to the second object, by {@code via}
 */
record SecondCopy(Part first, Part second, Part from, Association via) {
  void check(Store store, Aggregate aggregate) {
    // A member's reference back to the holder that lists it often has no more than the id.
    boolean leadsBack =
        !via.is(Flag.MANY)
            && aggregate.implied(from.managed(), via).stream()
                .anyMatch(holder -> holder == first.managed());
    List<String> differences =
        store
            .values(aggregate::managed, second.isAbove())
            .differences(first.source(), second.source(), first.managed());
    if (leadsBack) {
      differences.removeIf(name -> isUnset(store, name));
    }
    for (Association association : first.type().associations()) {
      if (second.states(association)
          && !(leadsBack && association.slot().targets(second.source()).isEmpty())
          && !agree(aggregate, association)) {
        differences.add(association.name());
      }
    }
    if (!second.isCopy()) { // the managed object gives way, but for its unflushed changes
      differences.removeIf(name -> !store.tracking().isEdited(second.source(), name));
    }
    if (!differences.isEmpty()) {
      throw new GraphException(
          "Cannot merge two copies of the %s with id %s: the one at %s differs from the other in %s. Use one object for both, or give them the same state."
              .formatted(
                  first.type(), store.idOf(first.managed()), via, String.join(", ", differences)));
    }
  }

  /** Whether the second object has just what its constructor gave it, which may vary. */
  private boolean isUnset(Store store, String name) {
    for (Attribute attribute : second.type().attributes()) {
      if (attribute.name().equals(name)) {
        Object value = attribute.accessor().get(second.source());
        Supplier<@Nullable Object> initial =
            () -> attribute.accessor().get(store.instantiate(second.type()));
        return value == null
            || Objects.deepEquals(value, initial.get())
            || (attribute.role() != Role.ELEMENTS
                && attribute.column() != null
                && !Objects.deepEquals(initial.get(), initial.get()));
      }
    }
    return false;
  }

  private boolean agree(Aggregate aggregate, Association association) {
    List<Object> stated = targets(aggregate, second, association);
    List<Object> saved =
        first.states(association) ? targets(aggregate, first, association) : new ArrayList<>();
    if (!first.states(association) || first.onlyAddsTo(association)) {
      saved.addAll(association.slot().targets(first.managed()));
    }
    if (second.onlyAddsTo(association)) {
      return Identity.setOf(saved).containsAll(stated);
    }
    if (association.is(Flag.ORDERED) && !first.onlyAddsTo(association)) {
      return saved.size() == stated.size()
          && IntStream.range(0, saved.size()).allMatch(i -> saved.get(i) == stated.get(i));
    }
    return Identity.setOf(saved).equals(Identity.setOf(stated));
  }

  /** A to-one that is null follows the other side, if that names it. */
  private static List<Object> targets(Aggregate aggregate, Part part, Association association) {
    List<Object> targets = new ArrayList<>();
    association.slot().targets(part.source()).forEach(each -> targets.add(aggregate.managed(each)));
    if (targets.isEmpty() && !association.is(Flag.MANY)) {
      aggregate.implied(part.managed(), association).stream().limit(1).forEach(targets::add);
    }
    return targets;
  }
}
