package org.testgraph.benchmark;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** One timed run: a way of doing the work, at a multiple of its size. */
record Turn(String way, int scale, boolean counted) {
  private static final int LARGE = 10;

  /**
   * The ways take turns in one JVM, so that they share its warm-up and any drift of the machine.
   * The first half of the rounds is not counted. The large runs come last.
   */
  static List<Turn> schedule(Work work) {
    int rounds = work == Work.PERSIST_SMALL ? 30 : 14;
    List<Turn> turns = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      turns.add(new Turn(Work.TESTGRAPH, 1, round >= rounds / 2));
      for (String baseline : work.baselines()) {
        turns.add(new Turn(baseline, 1, round >= rounds / 2));
      }
    }
    if (work != Work.PERSIST_SMALL) {
      turns.add(new Turn(Work.TESTGRAPH, LARGE, false));
      turns.addAll(Collections.nCopies(3, large()));
    }
    return turns;
  }

  static Turn large() {
    return new Turn(Work.TESTGRAPH, LARGE, true);
  }

  String key() {
    return way + " x" + scale;
  }
}
