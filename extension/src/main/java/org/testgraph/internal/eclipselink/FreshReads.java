package org.testgraph.internal.eclipselink;

import java.util.Set;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.sessions.UnitOfWorkIdentityMapAccessor;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/**
 * Keeps a transaction from reading, out of the shared cache, the old state of a row that it has
 * changed by id. Until the commit, other readers can put that state back there, so it is
 * invalidated again each time that the unit of work looks for the row.
 */
final class FreshReads extends UnitOfWorkIdentityMapAccessor {
  private static final long serialVersionUID = 1L;

  private final transient Mapping mapping;
  private final transient Set<Row> changed;

  private FreshReads(Mapping mapping, UnitOfWorkImpl uow, Set<Row> changed) {
    super(uow, uow.getIdentityMapAccessorInstance().getIdentityMapManager());
    this.mapping = mapping;
    this.changed = changed;
  }

  /** Watches a set of rows, which stays the same object for as long as the unit of work lives. */
  static void install(Mapping mapping, UnitOfWorkImpl uow, Set<Row> changed) {
    if (!(uow.getIdentityMapAccessorInstance() instanceof FreshReads)) {
      Internals.set(Internals.IDENTITY_MAP_ACCESSOR, uow, new FreshReads(mapping, uow, changed));
    }
  }

  private void invalidateIfChanged(@Nullable Object key, Class<?> javaType) {
    EntityType type = key == null || changed.isEmpty() ? null : mapping.model().find(javaType);
    if (key != null && type != null && changed.contains(new Row(type, key))) {
      SharedCache.invalidate(mapping, (UnitOfWorkImpl) session, new Row(type, key));
    }
  }

  @Override
  public Object getFromLocalIdentityMap(
      Object key, Class<?> type, boolean invalidated, ClassDescriptor descriptor) {
    invalidateIfChanged(key, type);
    return super.getFromLocalIdentityMap(key, type, invalidated, descriptor);
  }

  @Override
  public Object getFromLocalIdentityMapWithDeferredLock(
      Object key, Class<?> type, boolean invalidated, ClassDescriptor descriptor) {
    invalidateIfChanged(key, type);
    return super.getFromLocalIdentityMapWithDeferredLock(key, type, invalidated, descriptor);
  }

  @Override
  protected Object getAndCloneCacheKeyFromParent(
      Object key, Object original, Class<?> type, boolean invalidated, ClassDescriptor descriptor) {
    invalidateIfChanged(key, type);
    return super.getAndCloneCacheKeyFromParent(key, original, type, invalidated, descriptor);
  }
}
