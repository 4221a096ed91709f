package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.testgraph.GraphException;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.transaction.JtaTransaction;
import org.testgraph.internal.transaction.LocalTransaction;
import org.testgraph.internal.transaction.ShortTransaction;
import org.testgraph.internal.transaction.Transaction;

/** Runs each call in the right transaction, and undoes its changes to objects if it fails. */
public final class CallRunner {

  private CallRunner() {}

  /** Whether the caller's transaction can only roll back. */
  static boolean isDoomed(EntityManagerSource source) {
    EntityManager em = source.get();
    Object manager = Providers.of(em).transactionManager();
    return manager == null
        ? em.getTransaction().isActive() && em.getTransaction().getRollbackOnly()
        : JtaTransaction.isDoomed(manager);
  }

  /** Runs a call that only reads, in the caller's transaction if there is one. */
  static <T> T read(String call, EntityManagerSource source, Function<Store, T> work) {
    return source.reading(current -> readIn(call, current, work));
  }

  private static <T> T readIn(String call, EntityManagerSource source, Function<Store, T> work) {
    Provider provider = Providers.of(source.get());
    Object manager = source.readsInTransaction() ? provider.transactionManager() : null;
    Supplier<T> read = () -> work.apply(Providers.of(source.get()).open(new Journal(), () -> {}));
    Supplier<T> local = () -> LocalTransaction.read(source.get(), provider, read);
    try {
      return manager == null
          ? ShortTransaction.ifScopeNeedsOne(provider.transactionManager() == null ? local : read)
          : JtaTransaction.read(manager, read);
    } catch (RuntimeException failure) {
      if (manager == null
          && failure instanceof PersistenceException
          && !(failure instanceof GraphException)) {
        provider.dropHalfRead();
      }
      throw provider.translate(call, failure);
    }
  }

  static <T> T write(String call, EntityManagerSource source, Function<Store, T> work) {
    return source.writing(call, current -> writeIn(call, current, work));
  }

  /** Flushes the application's own changes, which a refusal of the work does not roll back. */
  static <T> T flushAndRead(String call, EntityManagerSource source, Function<Store, T> work) {
    Function<Store, Supplier<T>> flushing =
        store -> {
          store.write(Changes.NONE);
          return puttingOffRefusal(() -> work.apply(store));
        };
    return write(call, source, flushing).get();
  }

  /** Runs the work now, and leaves a refusal for the supplier to throw after the transaction. */
  static <T> Supplier<T> puttingOffRefusal(Supplier<T> work) {
    try {
      T result = work.get();
      return () -> result;
    } catch (GraphException | IllegalArgumentException refusal) {
      return () -> {
        throw refusal;
      };
    }
  }

  private static <T> T writeIn(String call, EntityManagerSource source, Function<Store, T> work) {
    Provider provider = Providers.of(source.get());
    Object manager = provider.transactionManager();
    Transaction transaction =
        manager == null ? source.localTransaction(provider) : JtaTransaction.join(manager, source);
    Journal journal = new Journal();
    try {
      // A container's EntityManager stands for another persistence context once JTA has begun.
      Provider current = manager == null ? provider : Providers.of(source.get());
      Store store = current.open(journal, transaction::beforeWrite);
      if (transaction.isOwn()) {
        store.isolation().noteOwnTransaction();
      }
      T result = work.apply(store);
      transaction.succeed();
      return result;
    } catch (RuntimeException failure) {
      RuntimeException reported = provider.translate(call, failure);
      boolean refusal =
          failure instanceof GraphException || failure instanceof IllegalArgumentException;
      recover(journal, transaction, refusal, reported);
      throw reported;
    } catch (Error failure) {
      recover(journal, transaction, false, failure);
      throw failure;
    }
  }

  private static void recover(
      Journal journal, Transaction transaction, boolean refusal, Throwable failure) {
    for (Runnable step : List.<Runnable>of(journal::undo, () -> transaction.fail(refusal))) {
      try {
        step.run();
      } catch (RuntimeException second) {
        failure.addSuppressed(second);
      }
    }
  }
}
