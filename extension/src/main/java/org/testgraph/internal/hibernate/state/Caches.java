package org.testgraph.internal.hibernate.state;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.hibernate.cache.spi.access.CachedDomainDataAccess;
import org.hibernate.cache.spi.access.CollectionDataAccess;
import org.hibernate.cache.spi.access.EntityDataAccess;
import org.hibernate.cache.spi.access.NaturalIdDataAccess;
import org.hibernate.cache.spi.access.SoftLock;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.spi.EventSource;
import org.hibernate.mapping.Collection;
import org.hibernate.persister.entity.EntityPersister;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.attribute.MappedProperty;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Keeps the second-level and query caches from serving what SQL of our own has changed. */
public final class Caches {
  /** An entry, or with a null key a whole region. */
  private record Item(CachedDomainDataAccess access, @Nullable Object key) {}

  private final UnitMapping mapping;
  private final EventSource session;
  private final Set<Item> waiting = new LinkedHashSet<>();
  private final Map<Item, Optional<SoftLock>> locked = new LinkedHashMap<>();
  private final Map<EntityType, List<Collection>> cachedCollections = new HashMap<>();
  private @Nullable CacheBypass bypass;
  private boolean queriesInvalid;
  private boolean hasOwnSql;

  Caches(UnitMapping mapping, EventSource session) {
    this.mapping = mapping;
    this.session = session;
  }

  /** Evicts a row with its collections, and keeps them out until the transaction ends. */
  public void evict(Row row, SessionObjects objects) {
    if (row.isStored()) {
      evict(row.type(), () -> objects.keyOf(row));
    }
  }

  /** The same for every row of a hierarchy. */
  public void evictAll(EntityType hierarchy) {
    evict(hierarchy, () -> null);
  }

  /** With no key, whole regions go. */
  private void evict(EntityType evicted, Supplier<@Nullable EntityKey> keyOfRow) {
    SessionFactoryImplementor factory = mapping.factory();
    if (!factory.getSessionFactoryOptions().isSecondLevelCacheEnabled()) {
      return;
    }
    // A subclass may be cached although its root is not.
    EntityPersister persister =
        mapping.model().concreteTypes(evicted.root()).stream()
            .map(type -> mapping.entity(type).persister())
            .filter(EntityPersister::canWriteToCache)
            .findFirst()
            .orElseGet(() -> mapping.entity(mapping.model().type(evicted.root())).persister());
    List<Collection> collections =
        cachedCollections.computeIfAbsent(evicted, this::cachedCollections);
    EntityKey key = persister.canWriteToCache() || !collections.isEmpty() ? keyOfRow.get() : null;
    String tenant = session.getTenantIdentifier();
    if (persister.canWriteToCache()) {
      EntityDataAccess access = persister.getCacheAccessStrategy();
      Object cached =
          key == null
              ? null
              : access.generateCacheKey(key.getIdentifier(), persister, factory, tenant);
      evict(new Item(access, cached));
    }
    if (persister.hasNaturalIdCache()) {
      evict(new Item(persister.getNaturalIdCacheAccessStrategy(), null));
    }
    for (Collection many : collections) {
      CollectionDataAccess access = mapping.persister(many).getCacheAccessStrategy();
      boolean byId = many.getReferencedPropertyName() == null;
      evict(
          new Item(
              access,
              key != null && byId
                  ? access.generateCacheKey(
                      key.getIdentifier(), mapping.persister(many), factory, tenant)
                  : null));
    }
  }

  private List<Collection> cachedCollections(EntityType type) {
    return mapping.model().concreteTypes(type.root()).stream()
        .flatMap(each -> mapping.entity(each).properties().stream())
        .map(MappedProperty::value)
        .filter(Collection.class::isInstance)
        .map(Collection.class::cast)
        .filter(many -> mapping.persister(many).hasCache())
        .distinct()
        .toList();
  }

  /** A lock must end with a transaction, so without one it waits for {@link #lockWaiting}. */
  private void evict(Item item) {
    if (locked.containsKey(item)) {
      return;
    }
    if (!session.isTransactionInProgress()) {
      if (waiting.add(item)) {
        drop(item);
      }
    } else if (item.key == null) {
      locked.put(item, Optional.ofNullable(item.access.lockRegion()));
      item.access.removeAll(session);
      // A stale natural id does no harm, because the entity that it names is looked up next.
      if (bypass == null && !(item.access instanceof NaturalIdDataAccess)) {
        bypass = new CacheBypass(session);
      }
    } else {
      locked.put(item, Optional.ofNullable(item.access.lockItem(session, item.key, null)));
      item.access.remove(session, item.key);
    }
  }

  private static void drop(Item item) {
    if (item.key == null) {
      item.access.evictAll();
    } else {
      item.access.evict(item.key);
    }
  }

  public void lockWaiting() {
    List<Item> items = List.copyOf(waiting);
    waiting.clear();
    items.forEach(this::evict);
  }

  public void noteOwnSql() {
    hasOwnSql = true;
  }

  /**
   * Comes after a flush, and acts if SQL of ours has run. All tables count as changed, because the
   * database's own rules may carry a write into any.
   */
  public void invalidateQueries(boolean inAnyCase) {
    boolean stale = inAnyCase || hasOwnSql;
    hasOwnSql = false;
    if (stale && mapping.factory().getSessionFactoryOptions().isQueryCacheEnabled()) {
      queriesInvalid = true;
      String[] spaces = mapping.spaces().toArray(String[]::new);
      mapping.factory().getCache().getTimestampsCache().preInvalidate(spaces, session);
    }
  }

  void release() {
    locked.forEach(
        (item, lock) -> {
          if (lock.isEmpty()) {
            drop(item);
          } else if (item.key == null) {
            item.access.unlockRegion(lock.get());
          } else {
            item.access.unlockItem(session, item.key, lock.get());
          }
        });
    locked.clear();
    if (bypass != null) {
      bypass.end();
      bypass = null;
    }
    if (queriesInvalid) {
      queriesInvalid = false;
      String[] spaces = mapping.spaces().toArray(String[]::new);
      mapping.factory().getCache().getTimestampsCache().invalidate(spaces, session);
    }
  }
}
