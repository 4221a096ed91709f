package org.testgraph.internal.eclipselink.write;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.CollectionChangeRecord;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.testgraph.internal.eclipselink.attribute.FieldAccess;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.sql.JoinRowPositions;
import org.testgraph.internal.sql.LinkWriter;

/**
 * EclipseLink renumbers a list before it takes out the members that have left. Where a holder's
 * positions are unique, those members must give up theirs first. So must the join rows that move.
 */
record ListPositions(UnitOfWorkStore store) {

  /**
   * Moves the members that are to be deleted, and that have their positions in their own rows, past
   * the ends of their lists.
   */
  void vacate() {
    UnitOfWorkImpl uow = store.uow();
    if (uow.getUnitOfWorkChangeSet() == null) {
      return;
    }
    for (Map<ObjectChangeSet, ObjectChangeSet> ofClass :
        ((UnitOfWorkChangeSet) uow.getUnitOfWorkChangeSet()).getObjectChanges().values()) {
      for (ObjectChangeSet changes : ofClass.values()) {
        for (Object change : changes.isNew() ? List.of() : changes.getChanges()) {
          if (change instanceof CollectionChangeRecord list
              && list.getMapping() instanceof OneToManyMapping many
              && many.getListOrderField() != null
              && uow.hasDeletedObjects()) {
            vacate(changes.getUnitOfWorkClone(), many, list);
          } else if (change instanceof CollectionChangeRecord list
              && list.getMapping() instanceof ManyToManyMapping many
              && many.getListOrderField() != null) {
            vacateJoinRows(changes.getUnitOfWorkClone(), many, list);
          }
        }
      }
    }
  }

  private void vacate(Object holder, OneToManyMapping many, CollectionChangeRecord list) {
    List<Object> keys = new ArrayList<>();
    for (ObjectChangeSet removed : list.getRemoveObjectList().values()) {
      Object member = removed.getUnitOfWorkClone();
      EntityType type = store.model().typeOf(member);
      if (store.context().isRemoved(member)
          && store.shortcuts().canNullAhead(type)
          && !store.shortcuts().isSoftDeleted(type)) {
        keys.add(requireNonNull(store.context().keyOf(member)));
      }
    }
    int length =
        ((Collection<?>) requireNonNull(FieldAccess.value(many, holder))).size()
            + list.getRemoveObjectList().size();
    EntityType members = store.model().type(many.getReferenceClass());
    DatabaseField field = many.getListOrderField();
    Column position =
        store.mapping().tables().column(store.mapping().entity(members).tableOf(field), field);
    new LinkWriter(store, store.database()).shift(position, members, keys, length);
  }

  /**
   * EclipseLink renumbers join rows one by one, so two of them would share a position for a moment.
   */
  private void vacateJoinRows(Object holder, ManyToManyMapping many, CollectionChangeRecord list) {
    Column position =
        store.mapping().tables().column(many.getRelationTable(), many.getListOrderField());
    for (Association association : store.model().typeOf(holder).associations()) {
      if (association.storage() == Storage.JOIN_TABLE
          && store.mapping().attribute(association).mapping() == many
          && association.slot().isLoaded(holder)) {
        new JoinRowPositions(store, store.database(), association.tableFromReferrer(), position)
            .move(
                store.rowOf(holder),
                association.slot().targets(holder).stream().map(store::rowOf).toList(),
                list.getRemoveObjectList().values().stream()
                    .map(removed -> store.rowOf(removed.getUnitOfWorkClone()))
                    .toList());
      }
    }
  }
}
