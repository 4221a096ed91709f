package org.testgraph.internal.eclipselink.state;

import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.eclipse.persistence.descriptors.CachePolicy;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.ObjectChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkChangeSet;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.sessions.coordination.CommandManager;
import org.eclipse.persistence.sessions.coordination.MergeChangeSetCommand;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Invalidates rows in the shared cache. */
public final class SharedCache {
  private SharedCache() {}

  /**
   * Invalidates rows after a commit. It also tells the other nodes of a coordinated cache, and
   * drops cached query results.
   */
  public static void invalidateCommitted(
      UnitMapping mapping, UnitOfWorkImpl uow, Collection<Row> rows) {
    rows.forEach(row -> invalidate(mapping, uow, row));
    tellOtherNodes(mapping, rows);
    for (EntityType type : rows.stream().map(Row::type).distinct().toList()) {
      mapping.session().getIdentityMapAccessor().invalidateQueryCache(type.javaType());
      invalidateReferrersIfPartlyCached(mapping, type);
    }
  }

  /**
   * An entity that refers to an uncached entity is cached only in part. EclipseLink serves such an
   * entity, invalid or not, to any cached object that refers to it, so these referrers must be
   * invalidated as well.
   */
  static void invalidateReferrersIfPartlyCached(UnitMapping mapping, EntityType type) {
    if (!mapping.descriptor(type).getCachePolicy().isProtectedIsolation()) {
      return;
    }
    Predicate<EntityType> cached = each -> !mapping.descriptor(each).getCachePolicy().isIsolated();
    for (EntityType referrer : mapping.model().typesLeadingTo(type, cached)) {
      mapping.session().getIdentityMapAccessor().invalidateClass(referrer.javaType());
    }
  }

  /** Sends one message for all the rows; EclipseLink's own invalidation sends one for each. */
  private static void tellOtherNodes(UnitMapping mapping, Collection<Row> rows) {
    CommandManager cluster = mapping.session().getCommandManager();
    if (cluster == null) {
      return;
    }
    UnitOfWorkChangeSet changes = new UnitOfWorkChangeSet(mapping.session());
    for (Row row : rows) {
      ClassDescriptor descriptor = mapping.descriptor(row.type());
      for (Object key :
          descriptor.getCachePolicy().isIsolated()
              ? Set.of()
              : Set.copyOf(List.of(row.key(), row.plainKey()))) {
        ObjectChangeSet change = new ObjectChangeSet(key, descriptor, null, changes, false);
        change.setSynchronizationType(ClassDescriptor.INVALIDATE_CHANGED_OBJECTS);
        changes.getAllChangeSets().put(change, change);
      }
    }
    if (!changes.getAllChangeSets().isEmpty()) {
      MergeChangeSetCommand command = new MergeChangeSetCommand();
      command.setChangeSet(changes);
      cluster.propagateCommand(command);
    }
  }

  static void invalidate(UnitMapping mapping, UnitOfWorkImpl uow, Row row) {
    if (!row.plainKey().equals(row.key())) {
      invalidate(mapping, uow, new Row(row.type(), row.plainKey()));
    }
    CachePolicy policy = mapping.descriptor(row.type()).getCachePolicy();
    Class<?> type = row.type().javaType();
    if (!policy.isIsolated()) {
      mapping.session().getIdentityMapAccessor().invalidateObject(row.key(), type);
      if (mapping.entity(row.type()).hasRecords()) {
        // A refresh of the cached object would leave its record embeddables unchanged.
        mapping.session().getIdentityMapAccessor().removeFromIdentityMap(row.key(), type);
      }
    }
    if (policy.isProtectedIsolation()) { // The row is also cached for each client.
      uow.getParent().getIdentityMapAccessor().invalidateObject(row.key(), type);
    }
  }

  /** Invalidates every row of a hierarchy on this node, and drops its cached query results. */
  static void invalidateAll(UnitMapping mapping, UnitOfWorkImpl uow, EntityType hierarchy) {
    for (EntityType type : mapping.model().concreteTypes(hierarchy.javaType())) {
      CachePolicy policy = mapping.descriptor(type).getCachePolicy();
      if (!policy.isIsolated()) {
        mapping.session().getIdentityMapAccessor().invalidateClass(type.javaType());
      }
      if (policy.isProtectedIsolation()) {
        uow.getParent().getIdentityMapAccessor().invalidateClass(type.javaType());
      }
      mapping.session().getIdentityMapAccessor().invalidateQueryCache(type.javaType());
      invalidateReferrersIfPartlyCached(mapping, type);
    }
  }
}
