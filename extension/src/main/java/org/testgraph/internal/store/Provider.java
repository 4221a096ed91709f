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

  /** Turns the provider's own exception into the standard one, and explains a database error. */
  RuntimeException translate(String call, RuntimeException exception);

  /** The tenant that the EntityManager was opened for, where its properties do not tell that. */
  default @Nullable Object tenant() {
    return null;
  }

  /** Opens further EntityManagers on the same rows, given this EntityManager's properties. */
  default Supplier<EntityManager> opener(
      EntityManagerFactory factory, Map<String, Object> properties) {
    return () -> factory.createEntityManager(properties);
  }

  /** Ends a resource-local transaction that the provider has left open after a failed commit. */
  default void rollBackFailedCommit() {}

  /** Takes the objects that a failure has left half read out of the persistence context. */
  default void dropHalfRead() {}

  /** Whether even loading an entity needs a transaction. */
  default boolean loadsOnlyInTransaction() {
    return false;
  }

  /** Whether a rollback of the JTA transaction would cost the persistence context any objects. */
  default boolean losesObjectsOnRollback() {
    return false;
  }

  /** Runs the commit of a transaction that has only read, and keeps it from flushing. */
  default void commitReads(Runnable commit) {
    commit.run();
  }
}
