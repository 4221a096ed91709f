package org.testgraph.benchmark;

import java.util.List;
import java.util.stream.Stream;

/** A piece of work, with its ways of being done. A run includes its commit. */
interface Work {
  String TESTGRAPH = "TestGraph";

  static List<Work> all() {
    return Stream.<Work[]>of(
            Saves.values(),
            TakenValues.values(),
            Removals.values(),
            LargeRemovals.values(),
            WideUnitWork.values(),
            Snapshots.values())
        .flatMap(Stream::of)
        .toList();
  }

  static Work named(String name) {
    return all().stream().filter(work -> work.name().equals(name)).findAny().orElseThrow();
  }

  String name();

  String title();

  List<String> baselines();

  /** Sets the database up, and returns the part to time. */
  Runnable prepare(Bench bench, String way, int scale);

  /** Fails unless the work was really done. */
  void check(Bench bench, int scale);

  /** The turns of each JVM that it takes. */
  default List<List<Turn>> schedule(Platform platform) {
    return List.of(Turn.andLarge(Turn.rounds(this, platform.rounds)));
  }

  default boolean runsOn(Platform platform) {
    return platform != Platform.H2 && platform != Platform.HIBERNATE_MYSQL;
  }

  default String heap() {
    return "2g";
  }

  default Bench open(Platform platform) {
    return Bench.ofEntities(platform);
  }
}
