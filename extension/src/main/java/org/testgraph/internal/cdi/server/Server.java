package org.testgraph.internal.cdi.server;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.transaction.Jndi;
import org.testgraph.internal.transaction.WildFly;

/** The Jakarta EE server that the application runs in, if any. */
public final class Server {
  private volatile @Nullable Object registry;

  /**
   * Whether the application runs in a server. A positive answer is kept, because the look-up may
   * fail on a thread that the server did not start.
   */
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

  /** Whether the server is GlassFish or Payara. */
  public boolean isGlassFish() {
    return isPresent()
        && synchronizationRegistry().getClass().getName().startsWith("com.sun.enterprise.");
  }

  /**
   * The server's TransactionSynchronizationRegistry. The result is untyped, so that Java SE needs
   * no JTA on the class path.
   */
  public Object synchronizationRegistry() {
    return Objects.requireNonNull(registry);
  }
}
