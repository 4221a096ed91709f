package org.testgraph.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** Times one way of doing one piece of work. {@link Report} chooses the parameters. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class WorkBenchmark {
  static final String STATEMENTS_FILE = "statements.txt";

  @Param("derby")
  public String database;

  @Param("PURGE")
  public Work work;

  @Param(Work.TESTGRAPH)
  public String way;

  @Param("1")
  public int scale;

  private Bench bench;
  private Runnable timed;

  /** The first run also warms up. It counts the statements, which would slow a timed one. */
  @Setup(Level.Trial)
  public void open() throws IOException {
    bench = new Bench(database);
    prepare();
    Files.writeString(
        java.nio.file.Path.of(STATEMENTS_FILE), Integer.toString(bench.jdbc.record(timed).size()));
  }

  @Setup(Level.Iteration)
  public void prepare() {
    timed = work.prepare(bench, way, scale);
    bench.factory.getCache().evictAll();
    System.gc();
  }

  @Benchmark
  public void run() {
    timed.run();
  }

  @TearDown(Level.Iteration)
  public void check() {
    work.check(bench, scale);
  }

  @TearDown(Level.Trial)
  public void close() {
    bench.close();
  }
}
