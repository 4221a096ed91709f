package org.testgraph.internal.hibernate.state;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hibernate.event.spi.EventSource;
import org.hibernate.resource.jdbc.spi.PhysicalJdbcTransaction;
import org.hibernate.resource.transaction.spi.TransactionCoordinator;
import org.hibernate.resource.transaction.spi.TransactionStatus;
import org.jspecify.annotations.Nullable;

/**
 * Learns the outcome of a resource-local commit where Hibernate tells no listener: the JDBC commit
 * has failed, or an application's synchronization has come first and thrown or closed the session.
 */
final class LocalCommits implements InvocationHandler {
  private final PhysicalJdbcTransaction transaction;
  private final Consumer<Boolean> onEnd;
  private boolean committing;
  private boolean committed;

  /** The observer is a proxy, because its interface has another package in Hibernate 7. */
  LocalCommits(EventSource session, Consumer<Boolean> onEnd) {
    this.transaction =
        session.getJdbcCoordinator().getLogicalConnection().getPhysicalJdbcTransaction();
    this.onEnd = onEnd;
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
      case "afterCompletion" -> reset();
      case "afterBegin" -> report();
      default -> {
        return method.invoke(this, arguments);
      }
    }
    return null;
  }

  /** Notes a success, which the next transaction's status would hide. */
  boolean hasCommitted() {
    committed |=
        committing
            && transaction
                .getStatus()
                .isOneOf(TransactionStatus.COMMITTED, TransactionStatus.NOT_ACTIVE);
    return committed;
  }

  /** Reports a commit that is over, and that no further transaction has followed yet. */
  void check() {
    if (hasCommitted() || transaction.getStatus() == TransactionStatus.FAILED_COMMIT) {
      report();
    }
  }

  private void report() {
    if (committing) {
      boolean outcome = committed;
      reset();
      onEnd.accept(outcome);
    }
  }

  private void reset() {
    committing = false;
    committed = false;
  }
}
