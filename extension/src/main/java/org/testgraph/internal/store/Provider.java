package org.testgraph.internal.store;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Journal;

/** The way into a persistence provider, for one EntityManager. */
public interface Provider {

  Model model();

  /** The unit's JTA transaction manager, or null if the unit is resource-local. */
  @Nullable Object transactionManager();

  /** Opens the current persistence context. {@code beforeWrite} runs before each flush. */
  Store open(Journal journal, Runnable beforeWrite);

  /**
   * Turns an exception of the provider's own into the standard one, and explains a database error.
   */
  RuntimeException translate(String call, RuntimeException exception);

  /** The tenant that the EntityManager was opened for, where its properties do not tell that. */
  default @Nullable Object tenant() {
    return null;
  }

  /** What opens another EntityManager on the same rows; this one has set these properties. */
  default Supplier<EntityManager> opener(
      EntityManagerFactory factory, Map<String, Object> properties) {
    return () -> factory.createEntityManager(properties);
  }

  /**
   * Ends a resource-local transaction whose commit has failed, if the provider has left it open.
   */
  default void rollBackFailedCommit() {}

  /** Comes after a failure, to take what that has left half read out of the persistence context. */
  default void dropHalfRead() {}

  /** Whether even loading an entity needs a transaction. */
  default boolean loadsOnlyInTransaction() {
    return false;
  }

  /**
   * Whether the persistence context has objects that it would lose if its JTA transaction rolled
   * back.
   */
  default boolean losesObjectsOnRollback() {
    return false;
  }

  /** Runs the commit of a transaction that has only read, and keeps it from flushing. */
  default void commitReads(Runnable commit) {
    commit.run();
  }
}
