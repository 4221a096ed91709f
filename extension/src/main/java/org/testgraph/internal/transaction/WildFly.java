package org.testgraph.internal.transaction;

import jakarta.persistence.EntityManager;
import java.util.function.Supplier;

/** Recognizes WildFly, which shows its JPA classes to each application that has a unit. */
public final class WildFly {
  public static final String TRANSACTION_MANAGER = "java:/TransactionManager";
  public static final String SYNCHRONIZATION_REGISTRY =
      "java:jboss/TransactionSynchronizationRegistry";
  public static final String TRANSACTION_SCOPED = "container.TransactionScopedEntityManager";

  private static final String JPA = "org.jboss.as.jpa.";
  private static final boolean PRESENT = hasJpaClasses();

  private WildFly() {}

  public static boolean isPresent() {
    return PRESENT;
  }

  public static Class<?> jpaClass(String name) throws ClassNotFoundException {
    return Class.forName(JPA + name);
  }

  /**
   * Whether the EntityManager is WildFly's transaction-scoped EntityManager. Outside a transaction,
   * that EntityManager keeps one session for the whole request, and clears the session only after
   * its own methods. The objects that a call loaded would stay in the session, and later reads
   * would find them stale.
   */
  public static boolean isTransactionScoped(Supplier<EntityManager> em) {
    // A CDI proxy hides the class, but passes toString on.
    return PRESENT
        && ShortTransaction.ifScopeNeedsOne(() -> em.get().toString())
            .startsWith(JPA + TRANSACTION_SCOPED);
  }

  private static boolean hasJpaClasses() {
    try {
      jpaClass(TRANSACTION_SCOPED);
      return true;
    } catch (ClassNotFoundException | LinkageError anotherHost) {
      return false;
    }
  }
}
