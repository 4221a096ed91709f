package org.testgraph.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.Options;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.testgraph.testing.Database;

/**
 * Runs each way of each piece of work in a JVM of its own, and prints TestGraph's ratios to the
 * others.
 */
public final class Report {
  private Report() {}

  private record Figure(double millis, String statements) {}

  /** Takes a pattern for the names to run, such as {@code derby.PURGE}. */
  public static void main(String[] arguments) throws IOException, RunnerException {
    for (String database : List.of("derby", "postgres")) {
      System.out.printf(
          "%n%s%n%n| Work | Against | Ratio | Milliseconds | Statements |%n|---|---|--:|--:|--:|%n",
          database);
      for (Work work : Work.values()) {
        if (!(database + "." + work).matches(arguments[0])) {
          continue;
        }
        Figure own = measure(database, work, Work.TESTGRAPH, 1);
        for (String baseline : work.baselines()) {
          print(
              baseline.equals(work.baselines().get(0)) ? work.title : "",
              baseline,
              own,
              measure(database, work, baseline, 1));
        }
        if (work != Work.PERSIST_SMALL) {
          print("ten times the size", "itself", measure(database, work, Work.TESTGRAPH, 10), own);
        }
      }
    }
  }

  private static void print(String work, String against, Figure figure, Figure baseline) {
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %.2f | %.0f / %.0f | %s / %s |%n",
        work,
        against,
        figure.millis / baseline.millis,
        figure.millis,
        baseline.millis,
        figure.statements,
        baseline.statements);
  }

  private static Figure measure(String database, Work work, String way, int scale)
      throws IOException, RunnerException {
    String heap = work == Work.REMOVE || work == Work.PURGE ? "512m" : "2g";
    String server = database.equals("postgres") ? Database.postgresUrl() : "";
    Options options =
        new OptionsBuilder()
            .include(WorkBenchmark.class.getName())
            .param("database", database)
            .param("work", work.name())
            .param("way", way)
            .param("scale", Integer.toString(scale))
            .forks(1)
            .warmupIterations(scale == 1 ? 7 : 0)
            .measurementIterations(scale == 1 ? 7 : 3)
            .jvmArgs("-Xms" + heap, "-Xmx" + heap, "-D" + Database.POSTGRES_URL + "=" + server)
            .shouldFailOnError(true)
            .output("jmh.log")
            .build();
    double median =
        new Runner(options).runSingle().getPrimaryResult().getStatistics().getPercentile(50);
    return new Figure(median, Files.readString(Path.of(WorkBenchmark.STATEMENTS_FILE)));
  }
}
