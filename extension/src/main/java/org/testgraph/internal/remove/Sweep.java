package org.testgraph.internal.remove;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.testgraph.RemoveAction;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Identity;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.Twins;
import org.testgraph.internal.store.Store;

/** Clears the references that objects in memory have to the deleted rows, expected or stale. */
final class Sweep {
  private final Store store;
  private final RemovePlan plan;
  private final Residents residents;
  private final Set<Association> referrers = new HashSet<>();

  Sweep(Store store, RemovePlan plan) {
    this.store = store;
    this.plan = plan;
    this.residents = new Residents(store);
    plan.deleted().stream()
        .map(Row::type)
        .distinct()
        .forEach(type -> referrers.addAll(type.referrers()));
  }

  void run() {
    residents
        .byType()
        .forEach(
            (type, entities) -> {
              List<Association> associations =
                  type.associations().stream().filter(referrers::contains).toList();
              for (Object entity : associations.isEmpty() ? List.of() : entities) {
                if (!isDeleted(entity) && !store.context().isRemoved(entity)) {
                  associations.forEach(association -> sweep(entity, type, association));
                }
              }
            });
  }

  private void sweep(Object entity, EntityType type, Association association) {
    Twins twins = association.twins();
    if (twins != null
        && association.storage() == Storage.COLUMN
        && residents.targets(entity, association).stream().anyMatch(plan.deleted()::contains)) {
      twins.clear(entity, store.journal());
    }
    Slot slot = association.slot();
    Slot.Replacement survivors = target -> isDeleted(target) ? null : target;
    if (association.storage() != Storage.ENTRY) {
      slot.replace(entity, survivors, store.journal());
    } else if (plan.rules().find(type, association) == RemoveAction.SET_NULL) {
      slot.replaceInPlace(entity, survivors, store.journal());
    } else {
      dropEntries(entity, type, association, survivors);
    }
  }

  /** A map entry that loses its key takes its value out too, whose own side must then follow. */
  private void dropEntries(
      Object entity, EntityType type, Association association, Slot.Replacement survivors) {
    Association values = type.association(association.name().replaceFirst("\\.key(\\..*)?$", ""));
    List<Object> before =
        values == null || values.mappedBy() == null
            ? List.of()
            : values.slot().loadedTargets(entity);
    association.slot().replace(entity, survivors, store.journal());
    if (values != null && !before.isEmpty()) {
      Set<Object> after = Identity.setOf(values.slot().loadedTargets(entity));
      for (Object value : before) {
        Association owning = values.owningSide(store.model().typeOf(value));
        if (owning != null && !after.contains(value)) {
          owning.slot().replace(value, holder -> holder == entity ? null : holder, store.journal());
        }
      }
    }
  }

  private boolean isDeleted(Object entity) {
    return store.model().find(entity.getClass()) != null
        && plan.deleted().contains(residents.rowOf(entity));
  }
}
