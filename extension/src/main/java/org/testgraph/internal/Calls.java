package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.function.Function;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.EclipseLink;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.store.Provider;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.transaction.JtaTransaction;
import org.testgraph.internal.transaction.LocalTransaction;
import org.testgraph.internal.transaction.Transaction;

/** Runs each call in the right transaction, and undoes its changes to objects if it fails. */
public final class Calls {
  private static final String ECLIPSELINK = "org.eclipse.persistence.";

  private Calls() {}

  public static Provider provider(EntityManager em) {
    // By name, so that an application without EclipseLink gets this refusal and no linkage error.
    // A CDI proxy is its own delegate, so the factory is asked too.
    String implementation = em.getDelegate().getClass().getName();
    if (!implementation.startsWith(ECLIPSELINK)
        && !em.getEntityManagerFactory().getClass().getName().startsWith(ECLIPSELINK)) {
      throw new GraphException(
          "TestGraph works with EclipseLink only, and this EntityManager is a "
              + implementation
              + ". Use a persistence unit whose provider is EclipseLink.");
    }
    return new EclipseLink(em);
  }

  /** Whether the caller's transaction can only roll back. */
  static boolean isDoomed(EntityManagerSource source) {
    EntityManager em = source.get();
    Object manager = provider(em).transactionManager();
    return manager == null
        ? em.getTransaction().isActive() && em.getTransaction().getRollbackOnly()
        : JtaTransaction.isDoomed(manager);
  }

  /** Runs a call that only reads, in the caller's transaction or in none. */
  static <T> T read(EntityManagerSource source, Function<Store, T> work) {
    Provider provider = provider(source.get());
    try {
      return work.apply(provider.open(new Journal(), () -> {}));
    } catch (RuntimeException failure) {
      throw provider.translate(failure);
    }
  }

  static <T> T write(EntityManagerSource source, Function<Store, T> work) {
    Provider provider = provider(source.get());
    Object manager = provider.transactionManager();
    Transaction transaction =
        manager == null ? new LocalTransaction(source.get()) : JtaTransaction.join(manager, source);
    Journal journal = new Journal();
    try {
      // A container's EntityManager stands for another persistence context once JTA has begun.
      Provider current = manager == null ? provider : provider(source.get());
      T result = work.apply(current.open(journal, transaction::beforeWrite));
      transaction.succeed();
      return result;
    } catch (RuntimeException failure) {
      RuntimeException reported = provider.translate(failure);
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
