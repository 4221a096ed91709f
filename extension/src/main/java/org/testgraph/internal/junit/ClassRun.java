package org.testgraph.internal.junit;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.GraphPersister;
import org.testgraph.internal.GraphSnapshot;
import org.testgraph.internal.junit.Host.Start;
import org.testgraph.internal.model.support.Log;

/**
 * The snapshots of one test class while it runs. JUnit and the hosts call in an order that depends
 * on the order of the class's annotations, so each method acts just once, at its first call.
 */
public final class ClassRun {
  private static final Map<Class<?>, ClassRun> RUNNING = new ConcurrentHashMap<>();

  final TestUnit unit;

  /** The database before the class's set-up. */
  private @Nullable GraphSnapshot ofClass;

  /**
   * The database before each test. If the set-up wrote nothing, this is the same snapshot as {@link
   * #ofClass}.
   */
  private @Nullable GraphSnapshot ofTests;

  /**
   * Whether the class's snapshot is of the host's unit, and so must be restored before CDI stops.
   */
  private boolean classIsOfHost;

  /** Whether a test has begun, and has not been undone yet. */
  private boolean inTest;

  /**
   * Whether the last restore has failed, so that the next test would see an earlier test's rows.
   */
  private boolean owesRestore;

  /** The failure of a restore that ran as CDI stopped. JUnit's next call throws that failure. */
  private @Nullable RuntimeException unreported;

  private ClassRun(String unitName) {
    unit = new TestUnit(unitName);
  }

  public static ClassRun of(Class<?> testClass, String unitName) {
    return RUNNING.computeIfAbsent(testClass, each -> new ClassRun(unitName));
  }

  public void runsIn(Host host) {
    unit.host = host;
  }

  /** Takes the class's snapshot, unless the class's set-up has yet to start the unit. */
  public void beforeSetUp(Start start) {
    if (ofClass == null) {
      unit.find(start).ifPresent(persister -> ofClass = take(persister));
    }
  }

  private GraphSnapshot take(EntityPersister persister) {
    classIsOfHost |= ofClass == null && unit.atHost(Start.NEVER).isPresent();
    return GraphSnapshot.take(GraphPersister.sourceOf(persister));
  }

  /** Takes the tests' snapshot if need be. Returns false while the test's unit cannot be found. */
  public boolean beforeTest() {
    EntityPersister persister = inTest ? null : unit.find(Start.IF_NEEDED).orElse(null);
    if (persister == null) {
      return inTest;
    }
    EntityManagerSource source = GraphPersister.sourceOf(persister);
    if (ofTests == null || !ofTests.isReachedBy(source)) {
      ofTests = forTests(persister, source);
    } else if (owesRestore) {
      restore(ofTests);
    }
    inTest = true;
    return true;
  }

  private GraphSnapshot forTests(EntityPersister persister, EntityManagerSource source) {
    GraphSnapshot earlier =
        ofClass != null && ofClass.isReachedBy(source) ? ofClass.through(source) : null;
    // A set-up that has migrated the schema cannot be undone.
    boolean fits = earlier != null && earlier.hasSameTables();
    if (earlier != null && fits && earlier.isUnchanged()) {
      return requireNonNull(ofClass);
    }
    GraphSnapshot fresh = take(persister);
    if (ofClass == null || (earlier != null && !fits) || (earlier == null && ofClass == ofTests)) {
      ofClass = fresh;
    }
    return fresh;
  }

  EntityPersister persister() {
    return unit.find(Start.IF_NEEDED).orElseThrow(unit::missing);
  }

  /** A view of the tests' snapshot, whose {@code close()} leaves the class's copy alone. */
  Snapshot snapshot() {
    if (!beforeTest()) {
      throw unit.missing();
    }
    return requireNonNull(ofTests).through(GraphPersister.sourceOf(persister()));
  }

  public void afterTest() {
    report();
    if (inTest) {
      inTest = false;
      restore(requireNonNull(ofTests));
    }
  }

  private void restore(GraphSnapshot snapshot) {
    owesRestore = true;
    try {
      unit.endTransactions();
      snapshot.restoreApart();
      owesRestore = false;
    } catch (GraphSnapshot.PartlyRestored leftOver) {
      // The test that caused the left-over fails, and the later tests start from the rows that are
      // there now.
      ofClass = ofClass == ofTests ? null : ofClass;
      ofTests = null;
      owesRestore = false;
      throw leftOver;
    } finally {
      Optional.ofNullable(unit.host).ifPresent(Host::afterRestore);
    }
  }

  public static void afterClass(Class<?> testClass) {
    ClassRun run = RUNNING.remove(testClass);
    if (run != null) {
      try {
        run.report();
        run.undoClass();
      } finally {
        run.unit.endTransactions();
      }
    }
  }

  private void undoClass() {
    GraphSnapshot first = ofClass;
    boolean setUpWrote = first != ofTests;
    ofClass = null;
    ofTests = null;
    if (first != null && first.hasOpenFactory()) {
      restore(first);
    } else if (first != null && setUpWrote) {
      Optional<EntityPersister> next = unit.find(Start.IF_NEEDED);
      if (next.isPresent()) {
        first.restoreIfItLeadsHere(GraphPersister.sourceOf(next.get()));
      } else {
        String warning =
            "What a test class wrote in @BeforeAll stays, because its EntityManagerFactory was"
                + " closed in @AfterAll. Close it with @AutoClose instead.";
        Log.warn(warning);
      }
    }
  }

  /** Restores early, because Weld may stop and close its units before JUnit ends the test. */
  public static void cdiStops() {
    for (ClassRun run : RUNNING.values()) {
      if (run.unit.host instanceof CdiHost && run.unit.atHost(Start.NEVER).isPresent()) {
        run.beforeCdiStops();
      }
    }
  }

  private void beforeCdiStops() {
    try {
      afterTest();
      if (classIsOfHost) {
        undoClass();
      }
    } catch (RuntimeException failure) {
      // CDI would only log the failure.
      unreported = failure;
    } finally {
      classIsOfHost = false;
      unit.host = new CdiHost();
    }
  }

  private void report() {
    RuntimeException failure = unreported;
    unreported = null;
    if (failure != null) {
      throw failure;
    }
  }
}
