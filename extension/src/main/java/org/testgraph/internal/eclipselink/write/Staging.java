package org.testgraph.internal.eclipselink.write;

import java.util.Collection;
import java.util.Set;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.state.DeletedObjects;
import org.testgraph.internal.eclipselink.state.LazyValues;
import org.testgraph.internal.eclipselink.state.UnitOfWorkContext;
import org.testgraph.internal.flush.WaitingPlans;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Step.NewRow;

/** Tells a unit of work of the changes that wait for its flush. */
record Staging(UnitOfWorkStore store, WaitingPlans plans) {
  /** Stages the changes of a call, whose flush comes next. */
  void addCall(Changes changes) {
    UnitOfWorkContext context = store.context();
    anticipate(changes.deletedObjects(context), changes.preparation().restored());
    for (NewRow row : changes.saves().inserts()) {
      if (!context.contains(row.entity())) {
        ObjectLink.copyKeys(row.keys(), store.journal());
        context.prePersist(row.entity());
      }
    }
    ObjectLink.copyKeys(changes.saves().update().keys(), store.journal());
    for (Object entity : changes.deletedObjects(context)) {
      if (!context.isUnsaved(entity)) {
        settle(entity);
      }
    }
    plans.add(context, changes);
  }

  /** Stages the hook's changes. The provider is removing {@code underWay}, and finishes that. */
  void addHooked(Changes changes, Set<Object> underWay) {
    for (Object entity : changes.deletedObjects(store.context())) {
      if (!underWay.contains(entity)) {
        markRemoved(entity);
      } else if (!store.context().isUnsaved(entity)) {
        fetchAndNote(entity);
      }
    }
    plans.add(store.context(), changes);
  }

  /** Marks objects as removed and restores others, ahead of the rest of their changes. */
  void anticipate(Collection<Object> objects, Set<Object> restored) {
    for (Object entity : objects) {
      if (store.context().contains(entity)) {
        markRemoved(entity);
      }
    }
    for (Object entity : restored) {
      if (store.context().isRemoved(entity)) {
        store.uow().getDeletedObjects().remove(entity);
        store.journal().onUndo(() -> DeletedObjects.add(store.uow(), entity));
      }
    }
  }

  /** Marks this one object as removed, with no callback and without cascading. */
  private void markRemoved(Object entity) {
    if (store.context().isUnsaved(entity)) {
      store.context().discard(entity);
      return;
    }
    fetchAndNote(entity);
    if (!store.context().isRemoved(entity)) {
      DeletedObjects.add(store.uow(), entity);
      store.journal().onUndo(() -> store.uow().getDeletedObjects().remove(entity));
    }
  }

  private void fetchAndNote(Object entity) {
    for (MappedAttribute attribute : store.mapping().entityOf(entity).attributes()) {
      FieldAccess.fetch(entity, attribute.top());
    }
    if (plans.removed().add(entity)) {
      store.journal().onUndo(() -> plans.removed().remove(entity));
    }
  }

  /**
   * Keeps a removed object from loading what it owns, and forgets its unflushed changes unless its
   * delete would show them.
   */
  private void settle(Object entity) {
    EntityType type = store.model().typeOf(entity);
    for (MappedAttribute attribute : store.mapping().entity(type).attributes()) {
      LazyValues.emptyIfOwned(entity, attribute);
    }
    if (!store.shortcuts().keepsLastState(type)) {
      store.context().markUnchanged(entity);
      return;
    }
    // A member taken from its holder has often lost its required link, and null cannot be written.
    for (Association association : type.associations()) {
      Slot slot = association.slot();
      if (association.storage() == Storage.COLUMN
          && slot.isLoaded(entity)
          && slot.target(entity) == null
          && store.schema().isRequired(association)) {
        slot.set(entity, store.tracking().previousTarget(entity, association), store.journal());
      }
    }
  }
}
