package org.testgraph.internal.hibernate;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.PersistenceException;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import org.hibernate.FlushMode;
import org.hibernate.JDBCException;
import org.hibernate.SessionBuilder;
import org.hibernate.SessionFactory;
import org.hibernate.StaleStateException;
import org.hibernate.engine.jdbc.spi.JdbcCoordinator;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.EntityHolder;
import org.hibernate.engine.spi.EntityKey;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.event.spi.EventSource;
import org.hibernate.resource.jdbc.spi.PhysicalJdbcTransaction;
import org.hibernate.resource.transaction.spi.TransactionStatus;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.hibernate.write.RefusedInsert;
import org.testgraph.internal.hibernate.write.UnitEvents;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.sql.schema.DatabaseErrors;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.store.Store;

/** Hibernate ORM as a {@link Provider}. */
public final class HibernateOrm implements Provider {
  private final EntityManager em;
  private final UnitEvents unit;
  private final UnitMapping mapping;

  public HibernateOrm(EntityManager em, EntityManagerFactory factory) {
    this.em = em;
    this.unit = UnitEvents.of(Unwrapped.factory(factory));
    this.mapping = unit.mapping();
  }

  public static String unitNameOf(EntityManagerFactory factory) {
    return UnitMapping.nameOf(Unwrapped.factory(factory));
  }

  public static boolean usesJta(EntityManagerFactory factory) {
    return UnitMapping.usesJta(Unwrapped.factory(factory));
  }

  @Override
  public Model model() {
    return mapping.model();
  }

  @Override
  public @Nullable Object transactionManager() {
    return UnitMapping.transactionManagerOf(mapping.factory());
  }

  private EventSource session() {
    SessionImplementor session = Unwrapped.session(em);
    session.checkOpen();
    return session.asEventSource();
  }

  @Override
  public Store open(Journal journal, Runnable beforeWrite) {
    return unit.open(session(), journal, beforeWrite);
  }

  @Override
  public @Nullable Object tenant() {
    return session().getTenantIdentifierValue();
  }

  @Override
  public Supplier<EntityManager> opener(
      EntityManagerFactory factory, Map<String, Object> properties) {
    Object tenant = tenant();
    if (tenant == null) {
      return factory::createEntityManager;
    }
    Supplier<SessionBuilder> builder =
        () -> factory.unwrap(SessionFactory.class).withOptions().tenantIdentifier(tenant);
    try {
      // Making a builder asks the application's resolver, which may have no answer later.
      return builder.get()::openSession;
    } catch (RuntimeException noAnswerNow) {
      return () -> builder.get().openSession();
    }
  }

  @Override
  public RuntimeException translate(String call, RuntimeException thrown) {
    RefusedInsert insert = thrown instanceof RefusedInsert refused ? refused : null;
    RuntimeException exception = insert == null ? thrown : insert.failure();
    RuntimeException standard = exception;
    if (exception instanceof StaleStateException) {
      standard = new jakarta.persistence.OptimisticLockException(exception.getMessage(), exception);
    } else if (exception instanceof org.hibernate.exception.LockAcquisitionException
        || exception instanceof org.hibernate.PessimisticLockException) {
      standard =
          new jakarta.persistence.PessimisticLockException(exception.getMessage(), exception);
    } else if (exception instanceof JDBCException) {
      standard = new PersistenceException(exception);
    }
    String sql =
        standard.getCause() instanceof JDBCException error
            ? Objects.toString(error.getSQL(), "")
            : "";
    return new DatabaseErrors(model(), mapping.schema())
        .explain(call, standard, sql, insert == null ? null : insert.entity());
  }

  /**
   * Hibernate would keep the writes on its connection, for the session's next commit to take along.
   */
  @Override
  public void rollBackFailedCommit() {
    JdbcCoordinator jdbc = session().getJdbcCoordinator();
    PhysicalJdbcTransaction transaction = jdbc.getLogicalConnection().getPhysicalJdbcTransaction();
    if (transaction.getStatus() == TransactionStatus.FAILED_COMMIT) {
      try {
        transaction.rollback();
      } finally {
        jdbc.afterTransactionCompletion(false, false);
      }
    }
  }

  /**
   * Loaded objects may refer to a half-read object, which no flush must see, so the whole session
   * goes.
   */
  @Override
  public void dropHalfRead() {
    EventSource session = session();
    PersistenceContext context = session.getPersistenceContextInternal();
    Map<EntityKey, EntityHolder> holders = context.getEntityHoldersByKey();
    if (holders == null || session.isTransactionInProgress()) {
      return;
    }
    for (EntityHolder holder : holders.values()) {
      EntityEntry entry = holder.getEntity() == null ? null : context.getEntry(holder.getEntity());
      if (holder.getEntity() != null && (entry == null || Entries.isLoading(entry))) {
        session.clear();
        return;
      }
    }
  }

  @Override
  public boolean loadsOnlyInTransaction() {
    return mapping.hasLargeObjects();
  }

  /** A synchronized session joins a transaction as soon as it is used in it, even to read. */
  @Override
  public boolean losesObjectsOnRollback() {
    Map<?, ?> holders = session().getPersistenceContextInternal().getEntityHoldersByKey();
    return holders != null && !holders.isEmpty();
  }

  @Override
  public void commitReads(Runnable commit) {
    EventSource session = session();
    FlushMode mode = session.getHibernateFlushMode();
    session.setHibernateFlushMode(FlushMode.MANUAL);
    try {
      commit.run();
    } finally {
      session.setHibernateFlushMode(mode);
    }
  }
}
