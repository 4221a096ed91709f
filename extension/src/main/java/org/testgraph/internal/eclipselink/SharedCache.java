package org.testgraph.internal.eclipselink;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.eclipse.persistence.descriptors.CachePolicy;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Invalidates single rows in the shared cache. */
final class SharedCache {
  private SharedCache() {}

  static void invalidate(Mapping mapping, UnitOfWorkImpl uow, Row row) {
    invalidate(mapping, uow, row, false);
  }

  /** After a commit: other nodes of a coordinated cache are told too, and query results dropped. */
  static void invalidateCommitted(Mapping mapping, UnitOfWorkImpl uow, Collection<Row> rows) {
    rows.forEach(row -> invalidate(mapping, uow, row, true));
    for (EntityType type : rows.stream().map(Row::type).distinct().toList()) {
      mapping.session().getIdentityMapAccessor().invalidateQueryCache(type.javaType());
      invalidateReferrersIfPartlyCached(mapping, type);
    }
  }

  /**
   * An entity that refers to an uncached one is cached only in part. EclipseLink serves such an
   * entity, invalid or not, to any cached object that refers to it, so those have to go as well.
   */
  static void invalidateReferrersIfPartlyCached(Mapping mapping, EntityType type) {
    if (!mapping.entity(type).descriptor().getCachePolicy().isProtectedIsolation()) {
      return;
    }
    Set<Class<?>> seen = new HashSet<>();
    Deque<EntityType> queue = new ArrayDeque<>(List.of(type));
    while (!queue.isEmpty()) {
      queue.poll().referrers().stream()
          .flatMap(referrer -> mapping.model().concreteTypes(referrer.owner()).stream())
          .filter(
              referrer ->
                  !mapping.entity(referrer).descriptor().getCachePolicy().isIsolated()
                      && seen.add(referrer.javaType()))
          .forEach(queue::add);
    }
    seen.forEach(referrer -> mapping.session().getIdentityMapAccessor().invalidateClass(referrer));
  }

  private static void invalidate(Mapping mapping, UnitOfWorkImpl uow, Row row, boolean cluster) {
    if (!row.plainKey().equals(row.key())) {
      invalidate(mapping, uow, new Row(row.type(), row.plainKey()), cluster);
    }
    CachePolicy policy = mapping.entity(row.type()).descriptor().getCachePolicy();
    Class<?> type = row.type().javaType();
    if (!policy.isIsolated()) {
      mapping.session().getIdentityMapAccessor().invalidateObject(row.key(), type, cluster);
    }
    if (policy.isProtectedIsolation()) { // it is cached for each client as well
      uow.getParent().getIdentityMapAccessor().invalidateObject(row.key(), type);
    }
  }
}
