package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.util.List;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.EclipseLink;
import org.testgraph.internal.hibernate.HibernateOrm;
import org.testgraph.internal.hibernate.Versions;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.transaction.ShortTransaction;

/** Tells the providers apart by name, so that an application needs just one on its class path. */
public final class Providers {

  private Providers() {}

  /**
   * Goes by the factory, and leaves the persistence context alone: a container would make one just
   * for this, if the call has yet to begin its transaction.
   */
  public static Provider of(EntityManager em) {
    EntityManagerFactory factory = factoryOf(em);
    return isEclipseLink(factory) ? new EclipseLink(em, factory) : new HibernateOrm(em, factory);
  }

  /** The factory behind an EntityManager, which must be of a provider that TestGraph serves. */
  public static EntityManagerFactory factoryOf(EntityManager em) {
    EntityManagerFactory factory = ShortTransaction.ifScopeNeedsOne(em::getEntityManagerFactory);
    if (!isEclipseLink(factory) && !isHibernate(factory)) {
      Object delegate = ShortTransaction.ifScopeNeedsOne(em::getDelegate);
      throw new GraphException(
          "TestGraph works with EclipseLink and Hibernate only, and this EntityManager is a %s. Use a persistence unit whose provider is one of those."
              .formatted(delegate.getClass().getName()));
    }
    return factory;
  }

  public static boolean isEclipseLink(EntityManagerFactory factory) {
    return ProviderClasses.ECLIPSELINK.areBehind(factory);
  }

  /** Refuses a version of Hibernate that is not served. */
  public static boolean isHibernate(EntityManagerFactory factory) {
    boolean hibernate = ProviderClasses.HIBERNATE.areBehind(factory);
    if (hibernate) {
      Versions.check();
    }
    return hibernate;
  }

  public static boolean usesJta(EntityManagerFactory factory) {
    return isEclipseLink(factory)
        ? EclipseLink.usesJta(factory)
        : isHibernate(factory) && HibernateOrm.usesJta(factory);
  }

  /** The units that EclipseLink has open in this JVM; none if it is not on the class path. */
  public static List<PersistenceUnitInfo> openUnits() {
    try {
      return EclipseLink.openUnits();
    } catch (NoClassDefFoundError absent) {
      return List.of();
    }
  }
}
