package org.testgraph.internal.spring;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.function.SingletonSupplier;
import org.testgraph.GraphException;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.Providers;

/**
 * The source for Spring's shared EntityManager. The shared EntityManager hides its transaction, and
 * has no persistence context outside a transaction. So each call gets the real EntityManager that
 * Spring has bound to the thread.
 */
public class SharedSource implements EntityManagerSource {
  private final Supplier<EntityManager> shared;
  private final Supplier<PlatformTransactionManager> manager;

  /**
   * Neither the EntityManager nor the transaction manager is asked for before the first call, so
   * that the unit may itself depend on a persister.
   */
  SharedSource(
      Supplier<EntityManager> shared,
      Function<EntityManagerFactory, PlatformTransactionManager> manager) {
    this.shared = SingletonSupplier.of(shared);
    this.manager = SingletonSupplier.of(() -> manager.apply(factory()));
  }

  public static EntityManagerSource of(EntityManager shared) {
    return new SharedSource(() -> shared, TransactionManagers::of);
  }

  @Override
  public final EntityManager get() {
    return shared.get();
  }

  final EntityManagerFactory factory() {
    return get().getEntityManagerFactory();
  }

  @Override
  public final <T> T reading(Function<EntityManagerSource, T> work) {
    if (Providers.usesJta(factory())) {
      return work.apply(inJtaTransaction());
    }
    EntityManagerHolder bound = OwnTransaction.boundTo(factory());
    return bound != null
        ? work.apply(bound::getEntityManager)
        : OwnTransaction.run(manager.get(), factory(), work);
  }

  @Override
  public final <T> T writing(String call, Function<EntityManagerSource, T> work) {
    if (Providers.usesJta(factory())) {
      return work.apply(writable(call, inJtaTransaction()));
    }
    EntityManagerHolder bound = OwnTransaction.boundTo(factory());
    // The EntityManager is asked, because Spring's own flags are also set for another unit's
    // transaction, and after a commit.
    return bound != null && bound.getEntityManager().getTransaction().isActive()
        ? work.apply(writable(call, bound::getEntityManager))
        : OwnTransaction.run(manager.get(), factory(), work);
  }

  /**
   * Refuses a write in a read-only transaction. A provider would either write all the same, or
   * leave out the changes to the entities that it has loaded.
   */
  private static EntityManagerSource writable(String call, EntityManagerSource joined) {
    if (TransactionSynchronizationManager.isCurrentTransactionReadOnly()) {
      throw new GraphException(
          "Spring's transaction is read-only, and %s writes. Take readOnly off the transaction, or make the call in one with propagation REQUIRES_NEW."
              .formatted(call));
    }
    return joined;
  }

  private EntityManagerSource inJtaTransaction() {
    if (!TransactionSynchronizationManager.isActualTransactionActive()) {
      throw new GraphException(
          "Under Spring, TestGraph begins no transaction for a JTA unit. Make the call in a"
              + " @Transactional method, or in a TransactionTemplate.");
    }
    return this;
  }
}
