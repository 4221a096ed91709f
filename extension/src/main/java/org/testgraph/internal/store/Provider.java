package org.testgraph.internal.store;

import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Model;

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
}
