package org.testgraph.internal.eclipselink.write;

import java.util.HashMap;
import java.util.Set;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.RepeatableWriteUnitOfWork;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.MappedAttribute;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.store.Step;

/** Reads and corrects the changes that EclipseLink has calculated for a flush. */
record CalculatedChanges(UnitMapping mapping, UnitOfWorkImpl uow, UnitOfWorkChangeSet changes) {
  /**
   * EclipseLink fails to merge into the shared cache a change of a record, or of a map of entities
   * with a key column that the cached object has not loaded.
   */
  boolean cannotBeMerged() {
    for (Class<?> type : changes.getObjectChanges().keySet()) {
      for (MappedAttribute each : mapping.entity(mapping.model().type(type)).attributes()) {
        if (each.isInRecord() || (each.mapKey() != null && each.isAssociation())) {
          return true;
        }
      }
    }
    return false;
  }

  /** Raises the version of an aggregate's root if any of it has changed. */
  void raiseVersion(Step.RaiseRootVersion aggregate) {
    ClassDescriptor descriptor = mapping.descriptorOf(aggregate.root());
    boolean changed =
        aggregate.always()
            || aggregate.members().stream()
                .map(changes::getObjectChangeSetForClone)
                .anyMatch(change -> change != null && change.hasChanges());
    if (changed && descriptor.usesOptimisticLocking() && !uow.isCloneNewObject(aggregate.root())) {
      ObjectChangeSet change =
          descriptor.getObjectBuilder().createObjectChangeSet(aggregate.root(), changes, uow);
      change.setShouldModifyVersionField(true);
      changes.addObjectChangeSet(change, uow, false);
    }
  }

  /** EclipseLink raises the version of a member that leaves a one-way list, even to be deleted. */
  void keepVersions(Set<Object> planned) {
    for (Object entity : planned) {
      if (changes.getObjectChangeSetForClone(entity) instanceof ObjectChangeSet change
          && change.getChanges().isEmpty()
          && uow.isObjectDeleted(entity)) {
        forget(uow, entity, changes);
      }
    }
  }

  /** Drops the insert of a new object that has left the context since the calculation. */
  void cancelInsert(Object entity) {
    if (changes.getObjectChangeSetForClone(entity) instanceof ObjectChangeSet insert) {
      changes
          .getNewObjectChangeSets()
          .getOrDefault(insert.getClassType(uow), new HashMap<>())
          .remove(insert);
      changes.getAllChangeSets().remove(insert);
      forget(uow, entity, changes);
    }
  }

  /** The commit would make a deleted object managed again, if the transaction had changed it. */
  static void forget(UnitOfWorkImpl uow, Object entity) {
    forget(uow, entity, (UnitOfWorkChangeSet) uow.getUnitOfWorkChangeSet());
    if (uow instanceof RepeatableWriteUnitOfWork repeatable) {
      forget(uow, entity, repeatable.getCumulativeUOWChangeSet());
    }
  }

  /** For an object whose flushed insert is taken back. The commit would make it managed again. */
  static void erase(UnitOfWorkImpl uow, Object entity) {
    if (uow instanceof RepeatableWriteUnitOfWork repeatable
        && repeatable.getCumulativeUOWChangeSet() != null) {
      UnitOfWorkChangeSet flushed = repeatable.getCumulativeUOWChangeSet();
      flushed.getAllChangeSets().keySet().stream()
          .filter(change -> change.getUnitOfWorkClone() == entity)
          .toList()
          .forEach(flushed::removeObjectChangeSet);
    }
  }

  private static void forget(UnitOfWorkImpl uow, Object entity, @Nullable UnitOfWorkChangeSet in) {
    if (in != null && in.getObjectChangeSetForClone(entity) instanceof ObjectChangeSet change) {
      // The change may be filed under a superclass, if a list of that class has held the object.
      in.getObjectChanges().getOrDefault(change.getClassType(uow), new HashMap<>()).remove(change);
    }
  }
}
