package org.testgraph.internal.transaction;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * A JTA transaction around a read, for an EntityManager that cannot be used outside a transaction.
 */
public final class ShortTransaction {
  /** The exception is known by name, so that this class loads without CDI. */
  private static final String CONTEXT_NOT_ACTIVE =
      "jakarta.enterprise.context.ContextNotActiveException";

  private static final List<String> MANAGER_NAMES =
      List.of("java:appserver/TransactionManager", WildFly.TRANSACTION_MANAGER);

  private ShortTransaction() {}

  /**
   * Reads, and tries again in a transaction if a CDI scope was not active. A proxy does not tell
   * whether it is transaction-scoped, and its unit cannot be asked for the transaction manager.
   */
  public static <T> T ifScopeNeedsOne(Supplier<T> read) {
    try {
      return read.get();
    } catch (RuntimeException failure) {
      if (!isScopeInactive(failure)) {
        throw failure;
      }
      Stream<Object> managers = MANAGER_NAMES.stream().flatMap(name -> Jndi.lookUp(name).stream());
      return JtaTransaction.read(managers.findFirst().orElseThrow(() -> failure), read);
    }
  }

  private static boolean isScopeInactive(RuntimeException failure) {
    for (Class<?> type = failure.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals(CONTEXT_NOT_ACTIVE)) {
        return true;
      }
    }
    return false;
  }
}
