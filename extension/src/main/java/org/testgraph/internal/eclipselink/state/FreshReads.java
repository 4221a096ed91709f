package org.testgraph.internal.eclipselink.state;

import java.util.HashSet;
import java.util.Set;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.identitymaps.CacheKey;
import org.eclipse.persistence.internal.sessions.UnitOfWorkIdentityMapAccessor;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.PrivateFields;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Row;

/**
 * Keeps a transaction from reading, out of the shared cache, the old state of a row that it has
 * changed by id. Until the commit, other readers can put that state back there, and any cached
 * object can lead to it. So when the unit of work looks for a row of such a type that it does not
 * have, the cache's entry is invalidated first.
 */
final class FreshReads extends UnitOfWorkIdentityMapAccessor {
  private static final long serialVersionUID = 1L;

  private final transient UnitMapping mapping;
  private final transient Set<Class<?>> roots = new HashSet<>();

  private FreshReads(UnitMapping mapping, UnitOfWorkImpl uow) {
    super(uow, uow.getIdentityMapAccessorInstance().getIdentityMapManager());
    this.mapping = mapping;
  }

  /** Distrusts the cached rows of a type, and of every type that can lead to it. */
  static void distrust(UnitMapping mapping, UnitOfWorkImpl uow, EntityType changed) {
    FreshReads reads =
        uow.getIdentityMapAccessorInstance() instanceof FreshReads known
            ? known
            : new FreshReads(mapping, uow);
    PrivateFields.set(PrivateFields.IDENTITY_MAP_ACCESSOR, uow, reads);
    reads.roots.add(changed.root());
    Set<EntityType> leading = mapping.model().typesLeadingTo(changed, type -> true);
    leading.forEach(type -> reads.roots.add(type.root()));
  }

  static void trustAgain(UnitOfWorkImpl uow) {
    if (uow.getIdentityMapAccessorInstance() instanceof FreshReads reads) {
      reads.roots.clear();
    }
  }

  private <T> @Nullable T afterMiss(@Nullable T own, @Nullable Object key, Class<?> javaType) {
    EntityType type = own != null || roots.isEmpty() ? null : mapping.model().find(javaType);
    if (key != null && type != null && roots.contains(type.root()) && !type.has(Trait.READ_ONLY)) {
      SharedCache.invalidate(mapping, (UnitOfWorkImpl) session, new Row(type, key));
    }
    return own;
  }

  @Override
  public @Nullable Object getFromLocalIdentityMap(
      Object key, Class<?> type, boolean invalidated, ClassDescriptor descriptor) {
    return afterMiss(super.getFromLocalIdentityMap(key, type, invalidated, descriptor), key, type);
  }

  @Override
  public @Nullable Object getFromLocalIdentityMapWithDeferredLock(
      Object key, Class<?> type, boolean invalidated, ClassDescriptor descriptor) {
    Object own = super.getFromLocalIdentityMapWithDeferredLock(key, type, invalidated, descriptor);
    return afterMiss(own, key, type);
  }

  @Override
  public @Nullable CacheKey getCacheKeyForObject(
      Object key, Class<?> type, ClassDescriptor descriptor, boolean forMerge) {
    return afterMiss(super.getCacheKeyForObject(key, type, descriptor, forMerge), key, type);
  }

  @Override
  protected Object getAndCloneCacheKeyFromParent(
      Object key, Object original, Class<?> type, boolean invalidated, ClassDescriptor descriptor) {
    afterMiss(null, key, type);
    return super.getAndCloneCacheKeyFromParent(key, original, type, invalidated, descriptor);
  }
}
