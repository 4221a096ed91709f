package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.testgraph.EntityPersister;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.transaction.JtaTransaction;
import org.testgraph.internal.transaction.LocalTransaction;
import org.testgraph.internal.transaction.Transaction;
import org.testgraph.internal.transaction.WildFly;

/** Gives the EntityManager for the current thread and transaction. */
@FunctionalInterface
public interface EntityManagerSource {
  EntityManager get();

  /** The application's beans that set a persister up, in the order in which they apply. */
  default List<UnaryOperator<EntityPersister>> setUps() {
    return List.of();
  }

  /** Runs the action if the caller is in a transaction, and that transaction rolls back. */
  default void onRollback(Runnable action) {
    EntityManager em = get();
    Provider provider = Providers.of(em);
    Object manager = provider.transactionManager();
    if (manager != null) {
      JtaTransaction.watch(
          manager,
          committed -> {
            if (!committed) {
              action.run();
            }
          });
    } else if (em.getTransaction().isActive()) {
      provider.open(new Journal(), () -> {}).afterCompletion(() -> {}, action);
    }
  }

  /** Whether even a read should have a JTA transaction, to get a persistence context of its own. */
  default boolean readsInTransaction() {
    return WildFly.isTransactionScoped(this::get);
  }

  /**
   * Runs a read, and gives it the source to work with. A host whose EntityManager has no
   * persistence context between transactions opens a context here.
   */
  default <T> T reading(Function<EntityManagerSource, T> work) {
    return work.apply(this);
  }

  /** Runs a call that writes, as {@link #reading} runs a read. The host may refuse the call. */
  default <T> T writing(String call, Function<EntityManagerSource, T> work) {
    return work.apply(this);
  }

  /** The transaction of a call that writes to a resource-local unit. */
  default Transaction localTransaction(Provider provider) {
    return new LocalTransaction(get(), provider);
  }
}
