package org.testgraph.internal.create;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Habit;
import org.testgraph.internal.store.Store;

/**
 * Gives a new object the optional attributes and links without which its {@code hashCode} throws,
 * if a collection will need that.
 */
record HashCodes(Store store, Ignored ignored, ValuePicker picker) {
  /** Tells whether the draft now wants a further link. */
  boolean mend(Draft draft) {
    if (!willBeHashed(draft) || Entry.canHash(draft.entity)) {
      return false;
    }
    Object entity = draft.entity;
    List<Attribute> values =
        store.schema().attributes(draft.type).stream()
            .filter(each -> each.role() == Role.BASIC && each.accessor().isReachable(entity))
            .filter(each -> draft.get(each) == null)
            .filter(each -> !Basics.isInKey(store.schema(), draft.type, each))
            .toList();
    values.forEach(
        each -> draft.set(each, picker.pick(draft, each, draft.serial).value(), store.journal()));
    Map<String, Journal> blanks = Entry.canHash(entity) ? Map.of() : linkToBlanks(draft);
    boolean helps = Entry.canHash(entity);
    for (Attribute each : values) {
      Object value = each.accessor().get(entity);
      draft.set(each, null, store.journal());
      if (helps && !Entry.canHash(entity)) {
        draft.set(each, value, store.journal());
      }
    }
    blanks.values().forEach(Journal::undo);
    Set<String> links = new HashSet<>(helps ? blanks.keySet() : Set.of());
    for (String name : List.copyOf(links)) {
      Map<String, Journal> others = linkToBlanks(draft);
      others.forEach(
          (other, journal) -> {
            if (other.equals(name) || !links.contains(other)) {
              journal.undo();
            }
          });
      if (Entry.canHash(entity)) {
        links.remove(name);
      }
      others.values().forEach(Journal::undo);
    }
    draft.want(links);
    return !links.isEmpty();
  }

  /** Sets each link that has no target to a blank object, and returns what undoes that. */
  private Map<String, Journal> linkToBlanks(Draft draft) {
    Map<String, Journal> set = new LinkedHashMap<>();
    for (Association link : draft.type.associations()) {
      List<EntityType> types = store.model().concreteTypes(link.target());
      if (link.storage() == Storage.COLUMN
          && link.slot().isNull(draft.entity)
          && !types.isEmpty()
          && !ignored.covers(draft.type, link)
          && !draft.isGiven(link.name())) {
        try {
          Journal journal = new Journal();
          link.slot().set(draft.entity, store.instantiate(types.get(0)), journal);
          set.put(link.name(), journal);
        } catch (RuntimeException onlyRecipesCan) {
          // That link stays null.
        }
      }
    }
    return set;
  }

  /** Whether persist will add the member to a collection that needs its hash code. */
  private boolean willBeHashed(Draft member) {
    for (Association own : member.type.associations()) {
      for (Object holder : own.slot().loadedTargets(member.entity)) {
        EntityType type = store.model().find(holder.getClass());
        for (Association inverse :
            type == null ? List.<Association>of() : type.inversesOf(own, member.type)) {
          if (inverse.is(Flag.MANY)
              && inverse.slot().isLoaded(holder)
              && (store.has(Habit.HASHES_LIST_MEMBERS) || inverse.slot().isSet(holder))) {
            return true;
          }
        }
      }
    }
    return false;
  }
}
