package org.testgraph.benchmark;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.Collections;
import java.util.List;
import org.hibernate.SessionFactory;
import org.testgraph.EntityPersister;
import org.testgraph.Finding;
import org.testgraph.Fixture;
import org.testgraph.testing.Engine;

/** The work on a unit of 200 entities. */
enum WideUnitWork implements Work {
  FIRST_CALL(
      "a JVM's first call on a unit of 200 entities: create five deep", "the factory's start") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      return way.equals(TESTGRAPH)
          ? () ->
              bench.inTransaction(
                  em -> EntityPersister.of(em).create(WideUnit.deepest(bench.model)))
          : bench::factory;
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(bench.transactions, "E4");
    }

    @Override
    public List<List<Turn>> schedule(Platform platform) {
      return Collections.nCopies(3, List.of(Turn.of(baselines().get(0)), Turn.of(TESTGRAPH)));
    }

    @Override
    public boolean runsOn(Platform platform) {
      return platform.engine == Engine.H2 || platform.engine == Engine.POSTGRES;
    }
  },

  CHECK_MAPPING("a JVM's first call on that unit: checkMapping of all", "the factory's start") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      if (!way.equals(TESTGRAPH)) {
        return bench::factory;
      }
      return () -> {
        try (EntityManager em = bench.factory().createEntityManager()) {
          EntityPersister.of(em).checkMapping(Object.class).stream()
              .filter(finding -> finding.kind() != Finding.Kind.INDEX)
              .forEach(
                  finding -> {
                    throw new IllegalStateException(finding.toString());
                  });
        }
      };
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(0, "E0");
    }

    @Override
    public List<List<Turn>> schedule(Platform platform) {
      return FIRST_CALL.schedule(platform);
    }

    @Override
    public boolean runsOn(Platform platform) {
      return FIRST_CALL.runsOn(platform);
    }
  },

  CYCLE(
      "ten tests on that unit, each: checkpoint, create five deep, close",
      "by hand, then truncate") {
    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      Runnable test = oneTest(bench, way);
      // A truncate makes PostgreSQL forget its plans, which the other way must not pay for.
      test.run();
      return () -> Collections.nCopies(10, test).forEach(Runnable::run);
    }

    private Runnable oneTest(Bench bench, String way) {
      EntityManagerFactory factory = bench.factory();
      if (!way.equals(TESTGRAPH)) {
        return () -> {
          bench.inTransaction(WideUnit.byHand(bench.model));
          bench.expect(1, "E4");
          factory.unwrap(SessionFactory.class).getSchemaManager().truncateMappedObjects();
        };
      }
      return () -> {
        try (EntityManager em = factory.createEntityManager();
            Fixture checkpoint = EntityPersister.of(em).checkpoint()) {
          checkpoint.create(WideUnit.deepest(bench.model));
          bench.expect(1, "E4");
        }
      };
    }

    @Override
    public void check(Bench bench, int scale) {
      bench.expect(0, "E0");
    }

    @Override
    public List<List<Turn>> schedule(Platform platform) {
      return List.of(Turn.rounds(this, 14));
    }

    /** EclipseLink 4 cannot truncate a unit's tables. */
    @Override
    public boolean runsOn(Platform platform) {
      return platform == Platform.HIBERNATE_POSTGRES;
    }
  };

  private final String title;
  private final String baselines;

  WideUnitWork(String title, String... baselines) {
    this.title = title;
    this.baselines = String.join("\n", baselines);
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public List<String> baselines() {
    return baselines.lines().toList();
  }

  @Override
  public Bench open(Platform platform) {
    return Bench.onSchema(platform, WideUnit.load(), WideUnit.ddl());
  }
}
