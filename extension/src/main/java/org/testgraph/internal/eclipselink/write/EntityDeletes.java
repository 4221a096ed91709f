package org.testgraph.internal.eclipselink.write;

import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.ManyToManyMapping;
import org.eclipse.persistence.mappings.OneToManyMapping;
import org.eclipse.persistence.queries.DeleteObjectQuery;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.support.Journal;

/** Deletes managed objects during a flush, with the queries that EclipseLink would use. */
record EntityDeletes(UnitMapping mapping, UnitOfWorkImpl uow, OrderedCommit commit) {
  /** Lets the mapping take out its own join rows or elements. */
  void deleteParts(Object entity, MappedAttribute attribute) {
    ClassDescriptor descriptor = mapping.descriptorOf(entity);
    DeleteObjectQuery query = new DeleteObjectQuery(entity);
    query.setSession(uow);
    query.setDescriptor(descriptor);
    query.setTranslationRow(descriptor.getObjectBuilder().buildRowForTranslation(entity, uow));
    query.dontCascadeParts();
    if (attribute.mapping() instanceof ManyToManyMapping) {
      attribute.top().earlyPreDelete(query, entity);
    } else {
      attribute.top().preDelete(query);
    }
  }

  /**
   * A redirector decides about the elements. It must not see the members, which the plan has seen
   * to: its query would take them out with one real DELETE, even those that are only flagged.
   */
  void deleteByRedirector(Object entity) {
    Journal emptied = new Journal();
    for (MappedAttribute attribute : mapping.entityOf(entity).attributes()) {
      Object site = attribute.site(entity);
      if (site != null
          && attribute.mapping() instanceof OneToManyMapping many
          && many.isPrivateOwned()) {
        Object members = attribute.raw(entity);
        many.setAttributeValueInObject(site, many.getContainerPolicy().containerInstance());
        emptied.onUndo(() -> many.setAttributeValueInObject(site, members));
      }
    }
    try {
      delete(entity, true);
    } finally {
      emptied.undo();
    }
  }

  void delete(Object entity, boolean withParts) {
    commit.updateBeforeDelete(entity);
    ClassDescriptor descriptor = mapping.descriptorOf(entity);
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
    countAsDeleted(entity); // a redirector does not tell
  }

  /** Tells the unit of work that the object's row has gone. */
  void countAsDeleted(Object entity) {
    if (!uow.getObjectsDeletedDuringCommit().containsKey(entity)) {
      uow.addObjectDeletedDuringCommit(entity, mapping.descriptorOf(entity));
    }
    CalculatedChanges.forget(uow, entity);
  }
}
