package org.testgraph.internal.check;

import jakarta.persistence.EntityManager;
import java.util.function.Function;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.sql.SqlStore;
import org.testgraph.internal.store.Store;

/** Runs work that must leave no trace. */
public interface Trials {
  /** One EntityManager in one transaction. */
  interface Trial {
    EntityManager em();

    /** Runs one call of TestGraph's in the transaction. */
    <T> T call(Function<SqlStore, T> work);

    void write(Store store, Save save);
  }

  /** Runs the work in a new EntityManager that passes the caches by, and then rolls back. */
  <T> T rolledBack(Function<Trial, T> work);
}
