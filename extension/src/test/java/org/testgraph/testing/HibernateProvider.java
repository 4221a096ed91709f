package org.testgraph.testing;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.PersistenceProvider;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import javax.cache.Caching;
import org.hibernate.FlushMode;
import org.hibernate.Hibernate;
import org.hibernate.Session;
import org.hibernate.SessionFactory;
import org.hibernate.engine.spi.ManagedEntity;
import org.hibernate.jpa.HibernatePersistenceProvider;

/** Hibernate 6.6 or 7, whichever is on the class path. */
final class HibernateProvider extends Provider {
  @Override
  PersistenceProvider implementation() {
    return new HibernatePersistenceProvider();
  }

  @Override
  Map<String, Object> logging() {
    return Map.of("hibernate.show_sql", System.getProperty("test.log") != null);
  }

  /**
   * Every entity and collection is cached, as on EclipseLink, so that each test judges the cache.
   */
  @Override
  Map<String, Object> forClasses(boolean woven) {
    return Map.of(
        "hibernate.cache.region.factory_class",
        "jcache",
        "hibernate.javax.cache.cache_manager",
        Caching.getCachingProvider().getCacheManager(URI.create("unit:" + UUID.randomUUID()), null),
        "hibernate.javax.cache.missing_cache_strategy",
        "create",
        "jakarta.persistence.sharedCache.mode",
        "DISABLE_SELECTIVE",
        "hibernate.order_inserts",
        Boolean.toString(woven),
        "hibernate.order_updates",
        Boolean.toString(woven),
        "hibernate.integration.envers.enabled",
        "false");
  }

  @Override
  Snapshot snapshot(EntityManager em) {
    return new HibernateSnapshot(em);
  }

  @Override
  public boolean isWoven(Class<?> entity) {
    return ManagedEntity.class.isAssignableFrom(entity);
  }

  @Override
  public boolean embedsRecords() {
    return true;
  }

  @Override
  public Object unitOf(EntityManager em) {
    return em.getEntityManagerFactory().unwrap(SessionFactory.class);
  }

  @Override
  public int firstVersion() {
    return 0;
  }

  @Override
  public <T> T unproxy(T entity) {
    @SuppressWarnings("unchecked")
    T itself = (T) Hibernate.unproxy(entity);
    return itself;
  }

  @Override
  void prepare(Path root, List<Class<?>> models) throws Exception {
    HibernateClasses.prepare(root, getClass().getClassLoader());
  }

  @Override
  public String[] idSources(String... entities) {
    if (Engine.is(Engine.MYSQL)) {
      return Stream.of(entities)
          .map("CREATE TABLE %s_SEQ AS SELECT 1 AS next_val"::formatted)
          .toArray(String[]::new);
    }
    return Stream.of(entities)
        .map("CREATE SEQUENCE %s_SEQ START WITH 1 INCREMENT BY 50"::formatted)
        .toArray(String[]::new);
  }

  @Override
  public Class<?> classOf(Object entity) {
    return Hibernate.getClassLazy(entity);
  }

  /** The standard call leaves the collections and the queries. */
  @Override
  void evictAll(EntityManagerFactory factory) {
    factory.unwrap(SessionFactory.class).getCache().evictAllRegions();
  }

  /** PostgreSQL reads a large object only in a transaction. */
  @Override
  <T> T reading(EntityManager em, Supplier<T> reads) {
    if (em.getTransaction().isActive() || !Engine.is(Engine.POSTGRES)) {
      return reads.get();
    }
    Session session = em.unwrap(Session.class);
    FlushMode mode = session.getHibernateFlushMode();
    session.setHibernateFlushMode(FlushMode.MANUAL);
    em.getTransaction().begin();
    try {
      return reads.get();
    } finally {
      em.getTransaction().commit();
      session.setHibernateFlushMode(mode);
    }
  }
}
