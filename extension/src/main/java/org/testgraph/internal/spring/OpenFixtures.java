package org.testgraph.internal.spring;

import java.util.Deque;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.testgraph.Fixture;
import org.testgraph.internal.host.FixtureClosing;

/**
 * The injected fixtures of one context that have been used since they were last closed. Tests may
 * run in parallel, so the threads that have used a fixture decide when the fixture is closed.
 */
final class OpenFixtures implements ApplicationListener<ContextClosedEvent> {

  private final ApplicationContext context;
  private final Set<Thread> runningTests = ConcurrentHashMap.newKeySet();

  /**
   * The latest fixture comes first, because its rows may refer to the rows of an earlier fixture.
   */
  private final Deque<Entry> used = new ConcurrentLinkedDeque<>();

  OpenFixtures(ApplicationContext context) {
    this.context = context;
  }

  Fixture watch(Fixture fixture) {
    return WatchedFixture.of(fixture, new Entry(fixture)::noteUse);
  }

  void testBegins() {
    runningTests.add(Thread.currentThread());
  }

  /**
   * Notes that this thread's test has ended, and returns the fixtures that may now be due to close.
   */
  Stream<Entry> testEnds() {
    runningTests.remove(Thread.currentThread());
    return used.stream();
  }

  /**
   * Closes the remaining fixtures before any bean is destroyed. A child context's event also
   * reaches its parent, and is ignored there.
   */
  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    if (event.getApplicationContext().equals(context)) {
      runningTests.clear();
      FixtureClosing.closeOrWarn(used.stream(), Entry::closeUnlessInUse);
    }
  }

  /** One injected fixture, with the threads that have used it since it was last closed. */
  final class Entry {
    private final Fixture fixture;
    private final Set<Thread> users = new HashSet<>();

    Entry(Fixture fixture) {
      this.fixture = fixture;
    }

    synchronized void noteUse() {
      if (users.isEmpty()) {
        used.addFirst(this);
      }
      users.add(Thread.currentThread());
    }

    /**
     * Closes the fixture, unless another thread has used it and may work for a test that still
     * runs. The fixture is forgotten even if its close fails, because it would otherwise fail every
     * later test as well.
     */
    synchronized void closeUnlessInUse() {
      if (runningTests.isEmpty() || users.equals(Set.of(Thread.currentThread()))) {
        users.clear();
        used.remove(this);
        fixture.close();
      }
    }
  }
}
