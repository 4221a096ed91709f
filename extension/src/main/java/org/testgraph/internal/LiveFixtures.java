package org.testgraph.internal;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import org.testgraph.Fixture;

/** The injected fixtures that a CDI container has not destroyed yet. */
public final class LiveFixtures<F extends Fixture> {
  private static final System.Logger LOGGER = System.getLogger("org.testgraph");

  /** Weak, because a passivated fixture, or one that was looked up, may never be destroyed. */
  private final Set<F> fixtures = Collections.newSetFromMap(new WeakHashMap<>());

  public synchronized F add(F fixture) {
    fixtures.add(fixture);
    return fixture;
  }

  public synchronized List<F> all() {
    return List.copyOf(fixtures);
  }

  /** Also takes a copy that passivation has made, which was never added. */
  public void destroy(F fixture) {
    synchronized (this) {
      fixtures.remove(fixture);
    }
    close(fixture);
  }

  public void closeAll() {
    all().forEach(LiveFixtures::close);
  }

  /** The container would hide the cause of a failure, and go on. */
  private static void close(Fixture fixture) {
    try {
      fixture.close();
    } catch (RuntimeException failure) {
      LOGGER.log(
          System.Logger.Level.WARNING, "An injected fixture could not delete its rows.", failure);
    }
  }
}
