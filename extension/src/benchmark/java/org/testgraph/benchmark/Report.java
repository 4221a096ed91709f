package org.testgraph.benchmark;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import org.openjdk.jmh.results.IterationResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.testgraph.testing.Engine;

/** Runs each piece of work in a JVM of its own, and prints TestGraph's ratios to the baselines. */
public final class Report {
  private final Map<Turn, List<Double>> millis = new HashMap<>();
  private final Properties statements = new Properties();

  private Report(Platform platform, Work work) throws IOException, RunnerException {
    for (int jvm = 0; jvm < work.schedule(platform).size(); jvm++) {
      run(platform, work, jvm);
    }
  }

  private void run(Platform platform, Work work, int jvm) throws IOException, RunnerException {
    List<Turn> turns = work.schedule(platform).get(jvm);
    String heap = work.heap();
    String server = platform.engine == Engine.POSTGRES ? Engine.postgresUrl() : "";
    Options options =
        new OptionsBuilder()
            .include(WorkBenchmark.class.getName())
            .param("platform", platform.name())
            .param("name", work.name())
            .param("jvm", Integer.toString(jvm))
            .forks(1)
            .warmupIterations(0)
            .measurementIterations(turns.size())
            .jvmArgs(
                "-Xms" + heap,
                "-Xmx" + heap,
                "-Dtest.provider=" + platform.provider,
                "-Dderby.storage.pageCacheSize=8000",
                "-D" + Engine.POSTGRES_URL + "=" + server)
            .shouldFailOnError(true)
            .output("jmh-" + platform.label() + "-" + work + ".log")
            .build();
    Iterator<Turn> turn = turns.iterator();
    for (IterationResult result :
        new Runner(options).runSingle().getAggregatedResult().getIterationResults()) {
      millis
          .computeIfAbsent(turn.next(), t -> new ArrayList<>())
          .add(result.getPrimaryResult().getScore());
    }
    statements.load(new StringReader(Files.readString(WorkBenchmark.STATEMENTS)));
  }

  /** Takes a pattern for the names to run, such as {@code derby.PURGE}. */
  public static void main(String[] arguments) throws IOException, RunnerException {
    WideUnit.compile();
    for (Platform platform : Platform.values()) {
      List<Work> chosen =
          Work.all().stream()
              .filter(
                  work ->
                      platform.isAvailable()
                          && work.runsOn(platform)
                          && (platform.label() + "." + work.name()).matches(arguments[0]))
              .toList();
      if (!chosen.isEmpty()) {
        System.out.printf(
            "%n%s%n%n| Work | Against | Ratio | Milliseconds | Statements"
                + " |%n|---|---|--:|--:|--:|%n",
            platform.label());
      }
      for (Work work : chosen) {
        new Report(platform, work).print(work);
      }
    }
  }

  private void print(Work work) {
    Turn own = Turn.of(Work.TESTGRAPH);
    for (String baseline : work.baselines()) {
      print(
          baseline.equals(work.baselines().get(0)) ? work.title() : "",
          baseline,
          own,
          Turn.of(baseline));
    }
    Turn large = Turn.forGrowth(Turn.LARGE);
    if (millis.containsKey(large)) {
      print("ten times the size", "itself", large, Turn.forGrowth(1));
    }
  }

  private void print(String work, String against, Turn turn, Turn baseline) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.2f | %.0f / %.0f | %s / %s |%n",
        work,
        against,
        median(turn) / median(baseline),
        median(turn),
        median(baseline),
        statements.getProperty(turn.key(), "-"),
        statements.getProperty(baseline.key(), "-"));
  }

  private double median(Turn turn) {
    List<Double> sorted = millis.get(turn).stream().sorted().toList();
    return sorted.get(sorted.size() / 2);
  }
}
