package org.testgraph.internal.spring;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.testgraph.Fixture;

/**
 * Reports each use of a fixture, and of the fixtures that share its rows. A proxy is needed,
 * because the fixture may come from the application's own persister.
 */
record WatchedFixture(Fixture fixture, Runnable onUse) implements InvocationHandler {

  /** The methods that return a fixture with rows of its own, which the caller closes. */
  private static final Set<String> INDEPENDENT = Set.of("fixture", "checkpoint");

  static Fixture of(Fixture fixture, Runnable onUse) {
    return (Fixture)
        Proxy.newProxyInstance(
            Fixture.class.getClassLoader(),
            new Class<?>[] {Fixture.class},
            new WatchedFixture(fixture, onUse));
  }

  @Override
  @SuppressWarnings("ReferenceEquality")
  public @Nullable Object invoke(Object proxy, Method method, Object[] arguments) throws Throwable {
    if (method.getName().equals("equals")) {
      return proxy == arguments[0];
    }
    if (method.getDeclaringClass() != Object.class) {
      onUse.run();
    }
    Object result = AopUtils.invokeJoinpointUsingReflection(fixture, method, arguments);
    return result instanceof Fixture derived && !INDEPENDENT.contains(method.getName())
        ? of(derived, onUse)
        : result;
  }
}
