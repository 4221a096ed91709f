package org.testgraph.internal.eclipselink;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.util.List;
import java.util.Map;
import org.eclipse.persistence.internal.jpa.EntityManagerFactoryDelegate;
import org.eclipse.persistence.internal.jpa.EntityManagerFactoryProvider;
import org.eclipse.persistence.internal.jpa.EntityManagerSetupImpl;
import org.eclipse.persistence.internal.sessions.DatabaseSessionImpl;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.transaction.JTATransactionController;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.eclipselink.write.Failures;
import org.testgraph.internal.eclipselink.write.UnitOfWorkStore;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.store.Store;

/** EclipseLink as a {@link Provider}. */
public final class EclipseLink implements Provider {
  private final EntityManager em;
  private final UnitMapping mapping;

  public EclipseLink(EntityManager em, EntityManagerFactory factory) {
    this.em = em;
    this.mapping = UnitMapping.of(factory.unwrap(DatabaseSessionImpl.class));
  }

  /** The unit that a factory was made from, if any. Asking does not connect to its database. */
  public static @Nullable PersistenceUnitInfo unitOf(EntityManagerFactory factory) {
    EntityManagerSetupImpl setup =
        factory.unwrap(EntityManagerFactoryDelegate.class).getSetupImpl();
    return setup == null ? null : setup.getPersistenceUnitInfo();
  }

  /** The units that have an open factory in this JVM. */
  public static List<PersistenceUnitInfo> openUnits() {
    Map<String, EntityManagerSetupImpl> setups = EntityManagerFactoryProvider.getEmSetupImpls();
    synchronized (setups) {
      return setups.values().stream()
          .filter(EntityManagerSetupImpl::isDeployed)
          .map(EntityManagerSetupImpl::getPersistenceUnitInfo)
          .toList();
    }
  }

  public static boolean usesJta(EntityManagerFactory factory) {
    return factory.unwrap(DatabaseSessionImpl.class).hasExternalTransactionController();
  }

  @Override
  public Model model() {
    return mapping.model();
  }

  @Override
  public @Nullable Object transactionManager() {
    return mapping.session().getExternalTransactionController()
            instanceof JTATransactionController jta
        ? jta.getTransactionManager()
        : null;
  }

  @Override
  public Store open(Journal journal, Runnable beforeWrite) {
    Runnable flusher =
        () -> {
          beforeWrite.run();
          em.flush();
        };
    return UnitOfWorkStore.open(
        mapping, em.unwrap(UnitOfWorkImpl.class), journal, beforeWrite, flusher);
  }

  @Override
  public RuntimeException translate(String call, RuntimeException exception) {
    return Failures.translate(mapping, call, exception);
  }
}
