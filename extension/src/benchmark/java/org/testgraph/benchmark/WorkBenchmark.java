package org.testgraph.benchmark;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.Properties;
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

/** Times one piece of work; each iteration is the next {@link Turn}. {@link Report} runs it. */
@State(Scope.Benchmark)
@BenchmarkMode(Mode.SingleShotTime)
@OutputTimeUnit(TimeUnit.MILLISECONDS)
public class WorkBenchmark {
  static final Path STATEMENTS = Path.of("statements.properties");

  @Param("DERBY")
  public String platform;

  @Param("PURGE")
  public String name;

  /** Which of the work's JVMs this is. */
  @Param("0")
  public int jvm;

  private final Properties statements = new Properties();
  private final Map<Integer, Bench> byScale = new HashMap<>();
  private Iterator<Turn> turns;
  private Work work;
  private Turn turn;
  private Bench bench;
  private Runnable timed;

  @Setup(Level.Iteration)
  public void prepare() {
    work = Work.named(name);
    turns = turns == null ? work.schedule(Platform.valueOf(platform)).get(jvm).iterator() : turns;
    turn = turns.next();
    bench = byScale.computeIfAbsent(turn.scale(), scale -> work.open(Platform.valueOf(platform)));
    Runnable run = work.prepare(bench, turn.way(), turn.scale());
    // Counting slows a run, so each way's first, which is warm-up, does it.
    timed =
        turn.use() != Turn.Use.NONE || statements.containsKey(turn.key())
            ? run
            : () ->
                statements.setProperty(turn.key(), Integer.toString(bench.jdbc.record(run).size()));
    bench.emptyCache();
    System.gc();
  }

  @Benchmark
  public void run() {
    timed.run();
  }

  @TearDown(Level.Iteration)
  public void check() {
    work.check(bench, turn.scale());
    timed = null;
  }

  @TearDown(Level.Trial)
  public void close() throws IOException {
    byScale.values().forEach(Bench::close);
    try (Writer out = Files.newBufferedWriter(STATEMENTS)) {
      statements.store(out, null);
    }
  }
}
