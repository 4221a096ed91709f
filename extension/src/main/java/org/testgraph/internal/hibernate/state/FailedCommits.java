package org.testgraph.internal.hibernate.state;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.stream.Stream;
import org.hibernate.event.spi.EventSource;
import org.hibernate.resource.transaction.spi.TransactionCoordinator;
import org.hibernate.resource.transaction.spi.TransactionStatus;
import org.jspecify.annotations.Nullable;

/** Notices a JDBC commit that has failed, of which Hibernate tells no listener. */
final class FailedCommits implements InvocationHandler {
  private final EventSource session;
  private final Runnable onFailure;
  private boolean committing;

  /** The observer is a proxy, because its interface has another package in Hibernate 7. */
  FailedCommits(EventSource session, Runnable onFailure) {
    this.session = session;
    this.onFailure = onFailure;
    Method add =
        Stream.of(TransactionCoordinator.class.getMethods())
            .filter(method -> method.getName().equals("addObserver"))
            .findAny()
            .orElseThrow();
    Class<?>[] observer = add.getParameterTypes();
    try {
      add.invoke(
          session.getTransactionCoordinator(),
          Proxy.newProxyInstance(observer[0].getClassLoader(), observer, this));
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Could not watch Hibernate's transaction.", e);
    }
  }

  @Override
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments)
      throws ReflectiveOperationException {
    switch (method.getName()) {
      case "beforeCompletion" -> committing = true;
      case "afterCompletion" -> committing = false;
      case "afterBegin" -> report();
      default -> {
        return method.invoke(this, arguments);
      }
    }
    return null;
  }

  /** Looks for one that no further transaction has followed yet. */
  void check() {
    if (committing
        && session
                .getJdbcCoordinator()
                .getLogicalConnection()
                .getPhysicalJdbcTransaction()
                .getStatus()
            == TransactionStatus.FAILED_COMMIT) {
      report();
    }
  }

  private void report() {
    if (committing) {
      committing = false;
      onFailure.run();
    }
  }
}
