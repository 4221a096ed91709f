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
   * Whether it is the server's EntityManager for a transaction. With no transaction, that keeps one
   * session for the whole request, and clears it only after its own methods. Whatever a call loaded
   * there would stay, and later reads would give those stale objects.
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
