package org.testgraph.internal.eclipselink;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import org.eclipse.persistence.exceptions.EclipseLinkException;
import org.eclipse.persistence.internal.sessions.DatabaseSessionImpl;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.transaction.JTATransactionController;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.store.Store;

/** EclipseLink as a {@link Provider}. */
public final class EclipseLink implements Provider {
  private final EntityManager em;
  private final Mapping mapping;

  public EclipseLink(EntityManager em) {
    this.em = em;
    this.mapping = Mapping.of(em.unwrap(DatabaseSessionImpl.class));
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
    return UnitOfWorkStore.open(
        mapping,
        em.unwrap(UnitOfWorkImpl.class),
        journal,
        () -> {
          beforeWrite.run();
          em.flush();
        });
  }

  @Override
  public RuntimeException translate(RuntimeException exception) {
    if (exception instanceof org.eclipse.persistence.exceptions.OptimisticLockException) {
      return new jakarta.persistence.OptimisticLockException(exception);
    }
    return exception instanceof EclipseLinkException
        ? new PersistenceException(exception)
        : exception;
  }
}
