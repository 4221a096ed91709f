package org.testgraph.benchmark;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.Id;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.testing.Engine;

/** The work of snapshots, on PostgreSQL. */
enum Snapshots implements Work {
  RESTORE_1000("restore five rows among 1,000 in 200 tables", 5),
  RESTORE_100000("restore five rows among 100,000 in 200 tables", 500),
  SNAPSHOT("take a snapshot of 100,000 rows of four columns", 100_000) {
    @Override
    public List<String> baselines() {
      return List.of("reading them with JDBC");
    }

    @Override
    public Bench open(Platform platform) {
      return Bench.onSchema(platform, Snapshots.class, List.of(table(0)));
    }

    @Override
    public Runnable prepare(Bench bench, String way, int scale) {
      if (bench.database.rows("SELECT 1 FROM t0 LIMIT 1").isEmpty()) {
        bench.execute(seed(0, rows * scale));
      }
      EntityManagerFactory factory = bench.factory();
      if (!way.equals(TESTGRAPH)) {
        return () -> bench.database.rows("SELECT * FROM t0");
      }
      return () -> {
        try (EntityManager em = factory.createEntityManager()) {
          taken = EntityPersister.of(em).snapshot();
        }
      };
    }

    @Override
    public void check(Bench bench, int scale) {
      if (taken != null) {
        bench.execute("DELETE FROM t0 WHERE id = 1");
        taken.close();
        taken = null;
      }
      bench.expect(rows * scale, "t0");
    }

    @Override
    public List<List<Turn>> schedule(Platform platform) {
      return List.of(Turn.andLarge(Turn.rounds(this, 10)));
    }
  };

  private static final int TABLES = 200;
  private static Snapshot taken;

  /** A unit needs an entity, and the snapshot covers the other tables all the same. */
  @Entity(name = "t0")
  static class First {
    @Id Long id;
  }

  private final String title;

  /** In each table. */
  final int rows;

  Snapshots(String title, int rows) {
    this.title = title;
    this.rows = rows;
  }

  /** The tables form chains of five. */
  private static String table(int number) {
    return "CREATE TABLE t%d (id BIGINT PRIMARY KEY, name VARCHAR(40), made TIMESTAMP, up BIGINT%s)"
        .formatted(number, number % 5 == 0 ? "" : " REFERENCES t" + (number - 1));
  }

  private static String seed(int table, int rows) {
    return "INSERT INTO t%d SELECT n, 'name ' || n, '2020-01-01', n FROM generate_series(1, %d) n"
        .formatted(table, rows);
  }

  private String reseed() {
    return IntStream.range(0, TABLES)
        .mapToObj(table -> seed(table, rows))
        .collect(Collectors.joining("; ", "DO $$BEGIN ", "; END$$"));
  }

  @Override
  public String title() {
    return title;
  }

  @Override
  public List<String> baselines() {
    return List.of("TRUNCATE, and a reseed inside the server");
  }

  @Override
  public Bench open(Platform platform) {
    Bench bench =
        Bench.onSchema(
            platform,
            Snapshots.class,
            IntStream.range(0, TABLES).mapToObj(Snapshots::table).toList());
    bench.execute(reseed());
    taken = EntityPersister.of(bench.factory().createEntityManager()).snapshot();
    return bench;
  }

  @Override
  public Runnable prepare(Bench bench, String way, int scale) {
    if (way.equals(TESTGRAPH)) {
      // A truncate makes PostgreSQL forget its plans, which a suite that restores does not pay for.
      touchFiveRows(bench);
      taken.restore();
    }
    touchFiveRows(bench);
    String truncate =
        IntStream.range(0, TABLES)
            .mapToObj(table -> "t" + table)
            .collect(Collectors.joining(", ", "TRUNCATE ", ""));
    String reseed = reseed();
    return way.equals(TESTGRAPH) ? taken::restore : () -> bench.execute(truncate, reseed);
  }

  private static void touchFiveRows(Bench bench) {
    bench.execute(
        "INSERT INTO t0 (id) VALUES (-1)",
        "INSERT INTO t1 (id, up) VALUES (-1, -1)",
        "UPDATE t50 SET name = 'edited' WHERE id = 1",
        "UPDATE t101 SET up = 2 WHERE id = 1",
        "DELETE FROM t199 WHERE id = 1");
  }

  @Override
  public void check(Bench bench, int scale) {
    Stream.of("t0", "t1", "t50 WHERE name <> 'edited'", "t101 WHERE up = id", "t199")
        .forEach(table -> bench.expect(rows, table));
  }

  @Override
  public List<List<Turn>> schedule(Platform platform) {
    return List.of(Turn.rounds(this, 14));
  }

  @Override
  public boolean runsOn(Platform platform) {
    return platform.engine == Engine.POSTGRES;
  }
}
