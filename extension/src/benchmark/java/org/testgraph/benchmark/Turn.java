package org.testgraph.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One timed run: a way of doing the work, at a multiple of its size. */
record Turn(String way, int scale, boolean counted) {
  private static final int LARGE = 10;

  static Turn of(String way) {
    return new Turn(way, 1, true);
  }

  static Turn large() {
    return new Turn(Work.TESTGRAPH, LARGE, true);
  }

  /**
   * The ways take turns in one JVM, so that they share its warm-up and any drift of the machine.
   * The first half of the rounds is not counted.
   */
  static List<Turn> rounds(Work work, int rounds) {
    List<Turn> turns = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      turns.add(new Turn(Work.TESTGRAPH, 1, round >= rounds / 2));
      for (String baseline : work.baselines()) {
        turns.add(new Turn(baseline, 1, round >= rounds / 2));
      }
    }
    return turns;
  }

  static List<Turn> andLarge(List<Turn> small) {
    List<Turn> turns = new ArrayList<>(small);
    turns.add(new Turn(Work.TESTGRAPH, LARGE, false));
    turns.addAll(Collections.nCopies(3, large()));
    return turns;
  }

  /** Each way is the first work of a new JVM, five times in turn. */
  static List<List<Turn>> inNewJvms(Work work) {
    return rounds(work, 5).stream().map(turn -> List.of(of(turn.way))).toList();
  }

  String key() {
    return way + " x" + scale;
  }
}
