package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.eclipse.persistence.internal.helper.DatabaseTable;
import org.eclipse.persistence.internal.sessions.CollectionChangeRecord;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.store.Context;
import org.testgraph.internal.store.Shortcuts;

/**
 * EclipseLink renumbers a list before it takes out the members that have left. Where a holder's
 * positions are unique, those members must give up theirs first.
 */
record ListPositions(
    UnitMapping mapping, UnitOfWorkImpl uow, Context context, Shortcuts shortcuts) {

  /**
   * Moves the members that are to be deleted, and that have their positions in their own rows, past
   * the ends of their lists.
   */
  void vacate() {
    if (!uow.hasDeletedObjects()) {
      return;
    }
    for (Map<ObjectChangeSet, ObjectChangeSet> ofClass :
        ((UnitOfWorkChangeSet) uow.getUnitOfWorkChangeSet()).getObjectChanges().values()) {
      for (ObjectChangeSet changes : ofClass.values()) {
        for (Object change : changes.isNew() ? List.of() : changes.getChanges()) {
          if (change instanceof CollectionChangeRecord list
              && list.getMapping() instanceof OneToManyMapping many
              && many.getListOrderField() != null) {
            vacate(changes.getUnitOfWorkClone(), many, list);
          }
        }
      }
    }
  }

  private void vacate(Object holder, OneToManyMapping many, CollectionChangeRecord list) {
    List<Object> keys = new ArrayList<>();
    for (ObjectChangeSet removed : list.getRemoveObjectList().values()) {
      Object member = removed.getUnitOfWorkClone();
      EntityType type = mapping.model().typeOf(member);
      if (context.isRemoved(member)
          && shortcuts.canNullAhead(type)
          && !shortcuts.isSoftDeleted(type)) {
        keys.add(requireNonNull(context.keyOf(member)));
      }
    }
    int length =
        ((Collection<?>) requireNonNull(FieldAccess.value(many, holder))).size()
            + list.getRemoveObjectList().size();
    EntityMapping members = mapping.entity(mapping.model().type(many.getReferenceClass()));
    DatabaseTable table = members.tableOf(many.getListOrderField());
    Sql.inChunks(
        keys,
        chunk -> {
          Sql sql = new Sql(uow).add("UPDATE ").table(table);
          String position = sql.name(many.getListOrderField());
          sql.add(" SET " + position + " = " + position + " + ")
              .value(length)
              .add(" WHERE ")
              .in(sql.names("", members.keyFieldsIn(table)), chunk)
              .update();
        });
  }
}
