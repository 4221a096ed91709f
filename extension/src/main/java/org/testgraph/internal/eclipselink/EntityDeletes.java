package org.testgraph.internal.eclipselink;

import java.util.Map;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.RepeatableWriteUnitOfWork;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.jspecify.annotations.Nullable;

/** Deletes managed objects during a flush, with the queries that EclipseLink would use. */
record EntityDeletes(Mapping mapping, UnitOfWorkImpl uow, OrderedCommit commit) {
  /** Lets the mapping take out its own join rows or elements. */
  void deleteParts(Object entity, Leaf leaf) {
    ClassDescriptor descriptor = mapping.entityOf(entity).descriptor();
    DeleteObjectQuery query = new DeleteObjectQuery(entity);
    query.setSession(uow);
    query.setDescriptor(descriptor);
    query.setTranslationRow(descriptor.getObjectBuilder().buildRowForTranslation(entity, uow));
    query.dontCascadeParts();
    if (leaf.mapping() instanceof ManyToManyMapping) {
      leaf.top().earlyPreDelete(query, entity);
    } else {
      leaf.top().preDelete(query);
    }
  }

  void delete(Object entity, boolean withParts) {
    commit.updateBeforeDelete(entity);
    ClassDescriptor descriptor = mapping.entityOf(entity).descriptor();
    DeleteObjectQuery query = descriptor.getQueryManager().getDeleteQuery();
    if (query == null) { // it is locked by its columns, so its statement differs from row to row
      query = new DeleteObjectQuery();
      query.setDescriptor(descriptor);
    } else {
      query.checkPrepare(uow, query.getTranslationRow());
      query = (DeleteObjectQuery) query.clone();
    }
    query.setIsExecutionClone(true);
    query.setObject(entity);
    if (!withParts) {
      query.dontCascadeParts();
    }
    uow.getDeletionDependencies().clear();
    uow.executeQuery(query);
    if (!uow.getObjectsDeletedDuringCommit().containsKey(entity)) { // a redirector does not tell
      uow.addObjectDeletedDuringCommit(entity, descriptor);
    }
    forgetChanges(entity, (UnitOfWorkChangeSet) uow.getUnitOfWorkChangeSet());
    if (uow instanceof RepeatableWriteUnitOfWork repeatable) {
      forgetChanges(entity, repeatable.getCumulativeUOWChangeSet());
    }
  }

  /** The commit would make a deleted object managed again, if the transaction had changed it. */
  static void forgetChanges(Object entity, @Nullable UnitOfWorkChangeSet changes) {
    Map<ObjectChangeSet, ObjectChangeSet> ofClass =
        changes == null ? null : changes.getObjectChanges().get(entity.getClass());
    if (changes != null
        && ofClass != null
        && changes.getObjectChangeSetForClone(entity) instanceof ObjectChangeSet change) {
      ofClass.remove(change);
    }
  }
}
