package org.testgraph.internal.hibernate;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.hibernate.Cache;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.query.spi.QueryImplementor;

/**
 * Gets at Hibernate's own objects. They unwrap to themselves, and where a bean returns itself,
 * Weld's proxy returns the proxy. Behind such a proxy, an object is reached through something that
 * it has made.
 */
final class Unwrapped {
  private Unwrapped() {}

  static SessionImplementor session(EntityManager em) {
    Object unwrapped = em.unwrap(SessionImplementor.class);
    if (unwrapped instanceof SessionImplementor session) {
      return session;
    }
    QueryImplementor<?> neverRun = (QueryImplementor<?>) em.createNativeQuery("SELECT 1");
    return (SessionImplementor) neverRun.getSession();
  }

  static SessionFactoryImplementor factory(EntityManagerFactory factory) {
    Object unwrapped = factory.unwrap(SessionFactoryImplementor.class);
    return unwrapped instanceof SessionFactoryImplementor own
        ? own
        : (SessionFactoryImplementor) ((Cache) factory.getCache()).getSessionFactory();
  }
}
