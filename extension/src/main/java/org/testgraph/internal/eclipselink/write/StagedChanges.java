package org.testgraph.internal.eclipselink.write;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.state.DeletedObjects;
import org.testgraph.internal.eclipselink.state.LazyValues;
import org.testgraph.internal.eclipselink.state.UnitOfWorkContext;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.sql.ExpectedLinks;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Step;
import org.testgraph.internal.store.Step.NewRow;

/** Changes that the persistence context has been told of, and that wait for their flush. */
final class StagedChanges {
  final List<Step> steps = new ArrayList<>();
  final ExpectedLinks expected = new ExpectedLinks();

  /** The removed objects that a plan has seen to. */
  final Set<Object> removed = Identity.set();

  /** Objects that must survive although they have left an association with orphan removal. */
  final Set<Object> kept = Identity.set();

  /** Stages the changes of a call, whose flush comes next. */
  void add(UnitOfWorkStore store, Changes changes) {
    UnitOfWorkContext context = store.context();
    anticipate(store, changes.deletedObjects(context), changes.steps());
    for (Step step : changes.steps()) {
      if (step instanceof Step.Insert insert) {
        for (NewRow row : insert.rows()) {
          if (!context.contains(row.entity())) {
            ObjectLink.copyKeys(row.keys(), store.journal());
            context.prePersist(row.entity());
          }
        }
      } else if (step instanceof Step.Update update) {
        ObjectLink.copyKeys(update.keys(), store.journal());
      }
    }
    for (Object entity : changes.deletedObjects(context)) {
      if (!context.isUnsaved(entity)) {
        settle(store, entity);
      }
    }
    note(context, changes);
  }

  /** Stages the hook's changes. The provider is removing {@code underWay}, and finishes that. */
  void add(UnitOfWorkStore store, Changes changes, Set<Object> underWay) {
    for (Object entity : changes.deletedObjects(store.context())) {
      if (!underWay.contains(entity)) {
        markRemoved(store, entity);
      } else if (!store.context().isUnsaved(entity)) {
        fetchAndNote(store, entity);
      }
    }
    note(store.context(), changes);
  }

  void clear() {
    steps.clear();
    removed.clear();
    kept.clear();
    expected.clear();
  }

  /** Marks objects as removed and restores others, ahead of the rest of their changes. */
  void anticipate(UnitOfWorkStore store, Collection<Object> objects, List<Step> coming) {
    for (Object entity : objects) {
      if (store.context().contains(entity)) {
        markRemoved(store, entity);
      }
    }
    for (Step step : coming) {
      if (step instanceof Step.Restore restore && store.context().isRemoved(restore.entity())) {
        store.uow().getDeletedObjects().remove(restore.entity());
        store.journal().onUndo(() -> DeletedObjects.add(store.uow(), restore.entity()));
      }
    }
  }

  private void note(Context context, Changes changes) {
    steps.addAll(changes.steps());
    changes.all(Step.Keep.class).forEach(keep -> kept.addAll(keep.entities()));
    expected.add(context, changes);
  }

  /** Marks this one object as removed, with no callback and without cascading. */
  private void markRemoved(UnitOfWorkStore store, Object entity) {
    if (store.context().isUnsaved(entity)) {
      store.context().discard(entity);
      return;
    }
    fetchAndNote(store, entity);
    if (!store.context().isRemoved(entity)) {
      DeletedObjects.add(store.uow(), entity);
      store.journal().onUndo(() -> store.uow().getDeletedObjects().remove(entity));
    }
  }

  private void fetchAndNote(UnitOfWorkStore store, Object entity) {
    for (MappedAttribute attribute : store.mapping().entityOf(entity).attributes()) {
      FieldAccess.fetch(entity, attribute.top());
    }
    if (removed.add(entity)) {
      store.journal().onUndo(() -> removed.remove(entity));
    }
  }

  /**
   * Keeps a removed object from loading what it owns, and forgets its unflushed changes unless its
   * delete would show them.
   */
  private static void settle(UnitOfWorkStore store, Object entity) {
    EntityType type = store.model().typeOf(entity);
    for (MappedAttribute attribute : store.mapping().entity(type).attributes()) {
      LazyValues.emptyIfOwned(entity, attribute);
    }
    if (!store.shortcuts().keepsLastState(type)) {
      store.context().markUnchanged(entity);
      return;
    }
    // A member that was taken from its holder has often lost its own side, which cannot be written
    // so.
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
