package org.testgraph.internal.quarkus;

import io.quarkus.test.junit.callback.QuarkusTestAfterEachCallback;
import io.quarkus.test.junit.callback.QuarkusTestMethodContext;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.CDI;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

/**
 * Closes a test's injected fixtures after each of its methods. Quarkus keeps a test's instance
 * until the application stops, so each test would otherwise see the rows of those before it.
 */
public final class FixtureCloser implements QuarkusTestAfterEachCallback {

  @Override
  public void afterEach(QuarkusTestMethodContext context) {
    List<Fixture> fixtures = fixturesOf(context.getTestInstance());
    context.getOuterInstances().forEach(outer -> fixtures.addAll(fixturesOf(outer)));
    RuntimeException first = null;
    for (Fixture fixture : fixtures) {
      try {
        fixture.close();
      } catch (RuntimeException failure) {
        if (first == null) {
          first = failure;
        } else {
          first.addSuppressed(failure);
        }
      }
    }
    if (first != null) {
      throw first;
    }
  }

  private static List<Fixture> fixturesOf(Object test) {
    List<Fixture> fixtures = new ArrayList<>();
    for (Class<?> type = test.getClass(); type != null; type = type.getSuperclass()) {
      for (Field field : type.getDeclaredFields()) {
        if (field.isAnnotationPresent(TestGraph.class) && field.trySetAccessible()) {
          try {
            if (field.get(test) instanceof Fixture fixture) {
              fixtures.add(fixture);
            }
          } catch (IllegalAccessException e) {
            throw new LinkageError("Cannot read " + field, e);
          }
        }
      }
    }
    Instance<PersisterProducer> producer = CDI.current().select(PersisterProducer.class);
    if (producer.isResolvable()) {
      fixtures.addAll(producer.get().argumentsOf(test));
    }
    return fixtures;
  }
}
