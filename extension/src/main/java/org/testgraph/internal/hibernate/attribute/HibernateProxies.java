package org.testgraph.internal.hibernate.attribute;

import org.hibernate.Hibernate;
import org.hibernate.bytecode.enhance.spi.interceptor.EnhancementAsProxyLazinessInterceptor;
import org.hibernate.engine.spi.PersistentAttributeInterceptable;
import org.hibernate.engine.spi.SharedSessionContractImplementor;
import org.hibernate.persister.entity.EntityPersister;
import org.hibernate.proxy.HibernateProxy;
import org.hibernate.proxy.LazyInitializer;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Proxies;

/** Hibernate's proxies, and its enhanced instances that have read nothing yet. */
public final class HibernateProxies implements Proxies {
  public static final HibernateProxies ALL = new HibernateProxies();

  /** Asking a class is several times faster than testing an object for two interfaces in vain. */
  private static final ClassValue<Boolean> CAN_BE_UNLOADED =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return HibernateProxy.class.isAssignableFrom(type)
              || PersistentAttributeInterceptable.class.isAssignableFrom(type);
        }
      };

  private HibernateProxies() {}

  /** Whether an object of this class could be unloaded. */
  public static boolean canBeUnloaded(Class<?> type) {
    return CAN_BE_UNLOADED.get(type);
  }

  public static boolean isProxy(Object entity) {
    return canBeUnloaded(entity.getClass()) && entity instanceof HibernateProxy;
  }

  @Override
  public Object resolve(Object entity) {
    if (!canBeUnloaded(entity.getClass())) {
      return entity;
    }
    if (entity instanceof HibernateProxy proxy) {
      LazyInitializer lazy = proxy.getHibernateLazyInitializer();
      return lazy.isUninitialized() && !isInItsSession(lazy) ? entity : lazy.getImplementation();
    }
    EnhancementAsProxyLazinessInterceptor hollow = hollow(entity);
    if (hollow != null && hollow.hasWrittenFieldNames()) {
      Hibernate.initialize(entity); // An object with changes cannot count as unloaded.
    }
    return entity;
  }

  private static boolean isInItsSession(LazyInitializer lazy) {
    SharedSessionContractImplementor session = lazy.getSession();
    if (session == null || session.isClosed()) {
      return false;
    }
    EntityPersister persister =
        session.getFactory().getMappingMetamodel().getEntityDescriptor(lazy.getEntityName());
    Object loaded =
        session
            .getPersistenceContextInternal()
            .getEntity(session.generateEntityKey(lazy.getInternalIdentifier(), persister));
    return loaded != null && hollow(loaded) == null;
  }

  @Override
  public boolean isUnloaded(Object entity) {
    if (!canBeUnloaded(entity.getClass())) {
      return false;
    }
    Object resolved = resolve(entity);
    return resolved instanceof HibernateProxy || hollow(resolved) != null;
  }

  @Override
  public Class<?> entityClass(Class<?> javaType) {
    return HibernateProxy.class.isAssignableFrom(javaType) && !javaType.isInterface()
        ? javaType.getSuperclass()
        : javaType;
  }

  /** The entity itself, read if need be. */
  public static Object load(Object entity) {
    if (!canBeUnloaded(entity.getClass())) {
      return entity;
    }
    Object itself =
        entity instanceof HibernateProxy proxy
            ? proxy.getHibernateLazyInitializer().getImplementation()
            : entity;
    if (hollow(itself) != null) {
      Hibernate.initialize(itself);
    }
    return itself;
  }

  /** The id that an unloaded object has; null for any other object. */
  public static @Nullable Object idOf(Object entity) {
    if (!canBeUnloaded(entity.getClass())) {
      return null;
    }
    if (entity instanceof HibernateProxy proxy) {
      return proxy.getHibernateLazyInitializer().getInternalIdentifier();
    }
    EnhancementAsProxyLazinessInterceptor hollow = hollow(entity);
    return hollow == null ? null : hollow.getIdentifier();
  }

  private static @Nullable EnhancementAsProxyLazinessInterceptor hollow(Object entity) {
    return entity instanceof PersistentAttributeInterceptable enhanced
            && enhanced.$$_hibernate_getInterceptor()
                instanceof EnhancementAsProxyLazinessInterceptor hollow
            && !hollow.isInitialized()
        ? hollow
        : null;
  }
}
