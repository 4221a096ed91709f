package org.testgraph.internal.spring;

import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextClosedEvent;
import org.testgraph.Fixture;

/**
 * The injected fixtures of one context that have been used since they were last closed. Tests may
 * run in parallel, so it goes by the threads that used each.
 */
final class OpenFixtures implements ApplicationListener<ContextClosedEvent> {
  private static final System.Logger LOGGER = System.getLogger("org.testgraph");

  private final ApplicationContext context;
  private final Set<Thread> runningTests = ConcurrentHashMap.newKeySet();

  /** The latest comes first, because its rows may refer to those of an earlier one. */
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

  /** Tries every fixture, and returns the failures. */
  List<RuntimeException> testEnds() {
    runningTests.remove(Thread.currentThread());
    List<RuntimeException> failures = new ArrayList<>();
    for (Entry entry : used) {
      try {
        entry.closeUnlessInUse();
      } catch (RuntimeException failure) {
        failures.add(failure);
      }
    }
    return failures;
  }

  /** Comes before any bean is destroyed. A child context's event reaches its parent too. */
  @Override
  public void onApplicationEvent(ContextClosedEvent event) {
    if (event.getApplicationContext().equals(context)) {
      runningTests.clear();
      for (RuntimeException failure : testEnds()) {
        LOGGER.log(
            System.Logger.Level.WARNING, "An injected fixture could not delete its rows.", failure);
      }
    }
  }

  private final class Entry {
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
     * Another thread may work for a test that still runs. A fixture whose close fails is let go, or
     * it would fail every later test as well.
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
