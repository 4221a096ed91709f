package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.testgraph.internal.create.value.Containers;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.support.Journal;

/**
 * Gives an object an empty collection for each that its constructor leaves null, so that the
 * caller's values can add to it.
 */
record NullCollections(List<Association> links, List<Attribute> attributes) {
  static NullCollections of(EntityType type, Ignored ignored) {
    return new NullCollections(
        type.associations().stream()
            .filter(
                link ->
                    link.is(Flag.MANY)
                        && link.storage() != Storage.ENTRY
                        && !ignored.covers(type, link))
            .toList(),
        type.attributes().stream()
            .filter(
                each ->
                    each.role() == Role.ELEMENTS
                        || (each.role() == Role.BASIC
                            && !each.javaType().isArray()
                            && Containers.isOne(each.javaType())))
            .toList());
  }

  /**
   * Runs the values. A collection that has stayed empty is null again where null means something
   * else: in a column of its own, or under a least size.
   */
  void around(Draft draft, Runnable values) {
    Object entity = draft.entity;
    List<Runnable> afterwards = new ArrayList<>();
    for (Association link : links) {
      if (link.slot().isNull(entity)) {
        Journal made = new Journal();
        link.slot().add(entity, List.of(), made);
        afterwards.add(
            () -> {
              if (link.annotations().minSize() > 0 && link.slot().targets(entity).isEmpty()) {
                made.undo();
              }
            });
      }
    }
    for (Attribute each : attributes) {
      boolean isInColumn = each.role() == Role.BASIC;
      if (each.accessor().isReachable(entity)
          && each.accessor().get(entity) == null
          && !draft.isGiven(each.name())) {
        Object empty =
            isInColumn
                ? Containers.empty(each)
                : requireNonNull(each.accessor().newCollection(List.of()));
        Journal made = new Journal();
        each.accessor().set(entity, empty, made);
        afterwards.add(
            () -> {
              if ((isInColumn || each.annotations().minSize() > 0)
                  && each.accessor().get(entity) == empty
                  && Basics.isEmpty(empty)) {
                made.undo();
              }
            });
      }
    }
    values.run();
    afterwards.forEach(Runnable::run);
  }
}
