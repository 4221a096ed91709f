package org.testgraph.internal.host;

import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.testgraph.Fixture;

/** The injected fixtures that a CDI container has not destroyed yet. */
public final class LiveFixtures<F extends Fixture> {

  /** The set is weak, because a fixture that was passivated or looked up may never be destroyed. */
  private final Set<F> fixtures = Collections.newSetFromMap(new WeakHashMap<>());

  public synchronized F add(F fixture) {
    fixtures.add(fixture);
    return fixture;
  }

  public synchronized List<F> all() {
    return List.copyOf(fixtures);
  }

  /**
   * Closes and forgets a fixture. The fixture may be a copy that passivation has made, and that was
   * never added.
   */
  public void destroy(F fixture) {
    synchronized (this) {
      fixtures.remove(fixture);
    }
    FixtureClosing.closeOrWarn(Stream.of(fixture), Fixture::close);
  }

  public void closeAll() {
    FixtureClosing.closeOrWarn(all().stream(), Fixture::close);
  }
}
