package org.testgraph.snapshot;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.junit.RestoreDatabase;
import org.testgraph.testing.Unit;

/** Runs test classes that have the annotation, and looks at the database afterwards. */
class RestoreDatabaseTest {
  private static Unit unit;

  @Entity(name = "Note")
  static class Note {
    @Id Long id;
  }

  @BeforeEach
  void seed() {
    unit = new Unit(RestoreDatabaseTest.class).then("INSERT INTO Note VALUES (1)");
  }

  @AfterEach
  void justTheSeedIsLeft() {
    try (Unit ending = unit) {
      assertThat(ending.rows("SELECT id FROM Note")).containsExactly("1");
    }
  }

  private static void add(int id) {
    unit.sql("INSERT INTO Note VALUES (" + id + ")");
  }

  private static void expect(String ids) {
    assertThat(String.join(" ", unit.rows("SELECT id FROM Note ORDER BY id"))).isEqualTo(ids);
  }

  /** The messages of the failures. */
  private static List<String> run(int tests, Map<String, String> settings, Class<?>... classes) {
    SummaryGeneratingListener listener = new SummaryGeneratingListener();
    LauncherFactory.create()
        .execute(
            LauncherDiscoveryRequestBuilder.request()
                .selectors(Stream.of(classes).map(DiscoverySelectors::selectClass).toList())
                .filters(EngineFilter.includeEngines("junit-jupiter"))
                .configurationParameters(settings)
                .build(),
            listener);
    assertThat(listener.getSummary().getTestsStartedCount()).isEqualTo(tests);
    return listener.getSummary().getFailures().stream()
        .map(failure -> failure.getException().toString())
        .toList();
  }

  @RestoreDatabase
  static class Levels {
    static EntityManagerFactory factory = unit.factory();

    @BeforeAll
    static void forTheClass() {
      add(2);
    }

    @BeforeEach
    void forEachTest() {
      add(3);
    }

    @AfterEach
    void stillSeesTheTestsRows() {
      assertThat(unit.count("Note WHERE id = 9")).isOne();
      add(10);
    }

    @AfterAll
    static void stillSeesTheClassesRows() {
      expect("1 2");
      add(11);
    }

    @RepeatedTest(2)
    void outer(Snapshot snapshot, EntityPersister persister) {
      expect("1 2 3");
      persister.purgeAll(Note.class);
      persister.create(Note.class, note -> note.id = 9L);

      assertThat(snapshot.diff().deleted(Note.class)).containsExactly(1L, 2L);
    }

    @Nested
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    class Inner {
      @BeforeAll
      void forTheNestedClass() {
        add(4);
      }

      @RepeatedTest(2)
      void closesItsSnapshot(Snapshot snapshot) {
        expect("1 2 3 4");
        snapshot.close();
        expect("1 2 4");
        add(9);
      }
    }
  }

  @Test
  void eachLevelIsUndoneAtItsEnd() {
    assertThat(run(4, Map.of(), Levels.class)).isEmpty();
  }

  @RestoreDatabase
  static class Failing {
    @AutoClose final EntityManager em = unit.factory().createEntityManager();

    @RepeatedTest(2)
    void leavesATransactionOpen() {
      expect("1");
      add(2);
      em.getTransaction().begin();
      em.createNativeQuery("DELETE FROM Note").executeUpdate();
      throw new IllegalStateException("as planned");
    }
  }

  @Test
  void aFailedTestIsRolledBackAndUndone() {
    assertThat(run(2, Map.of(), Failing.class))
        .hasSize(2)
        .allMatch(failure -> failure.endsWith("as planned"));
  }

  @RestoreDatabase
  static class Migrating {
    static EntityManagerFactory factory = unit.factory();

    @BeforeAll
    static void migrate() {
      unit.sql("CREATE TABLE late (n INT)");
    }

    @RepeatedTest(2)
    void findsTheNewTableEmpty() {
      assertThat(unit.count("late")).isZero();
      unit.sql("INSERT INTO late VALUES (1)");
    }
  }

  @Test
  void aTableThatTheSetUpMakesIsCovered() {
    assertThat(run(2, Map.of(), Migrating.class)).isEmpty();
  }

  @RestoreDatabase
  abstract static class Base {
    final EntityManagerFactory factory = unit.factory();

    @RepeatedTest(3)
    void isAlone() throws InterruptedException {
      add(2);
      Thread.sleep(20);
      expect("1 2");
    }
  }

  static class One extends Base {}

  static class Another extends Base {}

  @Test
  void suchClassesDoNotRunInParallel() {
    unit.factory();
    String parallel = "junit.jupiter.execution.parallel.";
    assertThat(
            run(
                6,
                Map.of(parallel + "enabled", "true", parallel + "mode.default", "concurrent"),
                One.class,
                Another.class))
        .isEmpty();
  }

  @RestoreDatabase
  static class NoUnit {
    @Test
    void neverRuns() {
      add(2);
    }
  }

  @RestoreDatabase
  static class TwoUnits {
    @AutoClose final Unit other = new Unit(RestoreDatabaseTest.class);
    final EntityManagerFactory first = unit.factory();
    final EntityManagerFactory second = other.factory();

    @Test
    void neverRuns() {
      add(2);
    }
  }

  @Test
  void aTestWithNoUnitOrWithSeveralDoesNotRun() {
    assertThat(run(1, Map.of(), NoUnit.class))
        .singleElement()
        .asString()
        .contains("finds no persistence unit", "in a field");
    assertThat(run(1, Map.of(), TwoUnits.class))
        .singleElement()
        .asString()
        .contains("several persistence units", "unitName");
  }
}
