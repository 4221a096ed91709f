package org.testgraph.internal.cdi.server;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.transaction.Jndi;
import org.testgraph.internal.transaction.WildFly;

/** The Jakarta EE server that the application runs in, if any. */
public final class Server {
  private volatile @Nullable Object registry;

  /** The answer is kept, because a thread that is not the server's may fail to look it up. */
  public boolean isPresent() {
    if (registry == null) {
      registry =
          Jndi.lookUp("java:comp/TransactionSynchronizationRegistry")
              // WildFly has no java:comp while it starts CDI.
              .or(() -> Jndi.lookUp(WildFly.SYNCHRONIZATION_REGISTRY))
              .orElse(null);
    }
    return registry != null;
  }

  /** Payara counts too. */
  public boolean isGlassFish() {
    return isPresent()
        && synchronizationRegistry().getClass().getName().startsWith("com.sun.enterprise.");
  }

  /** Untyped, so that Java SE needs no JTA on the class path. */
  public Object synchronizationRegistry() {
    return Objects.requireNonNull(registry);
  }
}
