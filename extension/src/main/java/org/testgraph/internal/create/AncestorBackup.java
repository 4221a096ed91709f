package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Store;

/**
 * Undoes what the callbacks of a failed attempt have done to its objects' ancestors, such as
 * raising a count, which the next attempt would raise again.
 */
record AncestorBackup(Store store) {
  private static final Set<Role> VALUES = EnumSet.of(Role.BASIC, Role.EMBEDDED, Role.ELEMENTS);

  void take(List<Draft> drafts) {
    if (drafts.stream().noneMatch(draft -> draft.type.has(Trait.PERSIST_CALLBACKS))) {
      return;
    }
    List<Object> queue = new ArrayList<>(drafts.stream().map(draft -> draft.entity).toList());
    // The save sees to the new objects that have callbacks of their own.
    drafts.stream()
        .filter(draft -> !draft.type.has(Trait.PERSIST_CALLBACKS))
        .forEach(draft -> take(draft.entity, draft.type));
    Set<Object> seen = Identity.setOf(queue);
    for (int next = 0; next < queue.size(); next++) {
      Object entity = queue.get(next);
      for (Association link : store.model().typeOf(entity).associations()) {
        for (Object target : link.is(Flag.MANY) ? List.of() : link.slot().loadedTargets(entity)) {
          if (!store.model().proxies().isUnloaded(target)
              && store.context().contains(target)
              && seen.add(target)) {
            queue.add(target);
            take(target, store.model().typeOf(target));
          }
        }
      }
    }
  }

  private void take(Object entity, EntityType type) {
    for (Attribute attribute : type.attributes()) {
      if (VALUES.contains(attribute.role()) && attribute.accessor().isReachable(entity)) {
        takeValue(entity, attribute.accessor());
      }
    }
    for (Association association : type.associations()) {
      if (association.storage() != Storage.ENTRY) {
        takeLinks(entity, association);
      }
    }
  }

  private void takeValue(Object entity, Attribute.Accessor accessor) {
    Object value = accessor.get(entity);
    Entry.backUp(value, store.journal());
    store
        .journal()
        .onUndo(
            () -> {
              if (!Objects.deepEquals(accessor.get(entity), value)) {
                accessor.set(entity, value, new Journal());
              }
            });
  }

  /** The undo takes new objects out again, and gives a to-one its former target back. */
  private void takeLinks(Object entity, Association association) {
    Slot slot = association.slot();
    if (association.is(Flag.MANY) || slot.isLoaded(entity)) {
      List<Object> before = slot.loadedTargets(entity);
      Set<Object> known = Identity.setOf(before);
      Object former = association.is(Flag.MANY) || before.isEmpty() ? null : before.get(0);
      Predicate<Object> isOld =
          target -> store.model().proxies().isUnloaded(target) || store.context().contains(target);
      Slot.Replacement asBefore =
          target -> known.contains(target) || isOld.test(target) ? target : former;
      store.journal().onUndo(() -> slot.replace(entity, asBefore, new Journal()));
    }
  }
}
