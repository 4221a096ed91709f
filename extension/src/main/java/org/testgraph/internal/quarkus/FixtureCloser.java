package org.testgraph.internal.quarkus;

import io.quarkus.test.junit.callback.QuarkusTestAfterEachCallback;
import io.quarkus.test.junit.callback.QuarkusTestMethodContext;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.spi.CDI;
import java.util.ArrayList;
import java.util.List;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.internal.host.FixtureClosing;
import org.testgraph.internal.host.TestFields;

/**
 * Closes a test's injected fixtures after each of its methods. Quarkus keeps a test's instance
 * until the application stops, so each test would otherwise see the rows of the earlier tests.
 */
public final class FixtureCloser implements QuarkusTestAfterEachCallback {

  @Override
  public void afterEach(QuarkusTestMethodContext context) {
    List<Fixture> fixtures = fixturesOf(context.getTestInstance());
    context.getOuterInstances().forEach(outer -> fixtures.addAll(fixturesOf(outer)));
    FixtureClosing.closeOrThrow(fixtures.stream(), Fixture::close);
  }

  private static List<Fixture> fixturesOf(Object test) {
    List<Fixture> fixtures = new ArrayList<>();
    for (Object value :
        TestFields.valuesOf(test, field -> field.isAnnotationPresent(TestGraph.class))) {
      if (value instanceof Fixture fixture) {
        fixtures.add(fixture);
      }
    }
    Instance<PersisterProducer> producer = CDI.current().select(PersisterProducer.class);
    if (producer.isResolvable()) {
      fixtures.addAll(producer.get().argumentsOf(test));
    }
    return fixtures;
  }
}
