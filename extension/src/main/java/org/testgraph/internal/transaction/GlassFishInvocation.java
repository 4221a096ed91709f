package org.testgraph.internal.transaction;

import jakarta.persistence.PersistenceException;
import jakarta.transaction.SystemException;
import jakarta.transaction.TransactionManager;

/**
 * Tells GlassFish and Payara of a transaction that was begun through the TransactionManager. They
 * enlist a connection only in the transaction that the running component is known to have, so a
 * unit that the server did not open would otherwise commit each statement.
 */
final class GlassFishInvocation {
  private static final String MANAGERS = "com.sun.enterprise.";

  private GlassFishInvocation() {}

  /**
   * Sets the running component's transaction to the thread's transaction, or to null if the thread
   * has none.
   */
  static void adoptTransaction(TransactionManager manager) {
    if (!manager.getClass().getName().startsWith(MANAGERS)) {
      return;
    }
    try {
      Class<?> invocations = Class.forName("org.glassfish.api.invocation.InvocationManager");
      Object service =
          Class.forName("org.glassfish.internal.api.Globals")
              .getMethod("get", Class.class)
              .invoke(null, invocations);
      Object invocation = invocations.getMethod("getCurrentInvocation").invoke(service);
      if (invocation != null) {
        Class.forName("org.glassfish.api.invocation.ComponentInvocation")
            .getMethod("setTransaction", Object.class)
            .invoke(invocation, manager.getTransaction());
      }
    } catch (ReflectiveOperationException | SystemException e) {
      throw new PersistenceException(
          "Could not tell the server of the call's transaction. Make the call in a transaction of"
              + " your own.",
          e);
    }
  }
}
