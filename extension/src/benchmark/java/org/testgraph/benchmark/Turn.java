package org.testgraph.benchmark;

import java.util.ArrayList;
import java.util.List;

/** One timed run: a way of doing the work, at a multiple of its size. */
record Turn(String way, int scale, Use use) {
  static final int LARGE = 10;

  /** The figure that its time goes into. */
  enum Use {
    NONE,
    RATIO_TO_BASELINE,
    GROWTH
  }

  static Turn of(String way) {
    return new Turn(way, 1, Use.RATIO_TO_BASELINE);
  }

  static Turn forGrowth(int scale) {
    return new Turn(Work.TESTGRAPH, scale, Use.GROWTH);
  }

  /**
   * The ways take turns in one JVM, so that they share its warm-up and any drift of the machine.
   * The first half of the rounds is not counted.
   */
  static List<Turn> rounds(Work work, int rounds) {
    List<Turn> turns = new ArrayList<>();
    for (int round = 0; round < rounds; round++) {
      Use use = round < rounds / 2 ? Use.NONE : Use.RATIO_TO_BASELINE;
      turns.add(new Turn(Work.TESTGRAPH, 1, use));
      for (String baseline : work.baselines()) {
        turns.add(new Turn(baseline, 1, use));
      }
    }
    return turns;
  }

  /** The two sizes take turns too, with a small run on either side of each large one. */
  static List<Turn> andLarge(List<Turn> small) {
    List<Turn> turns = new ArrayList<>(small);
    turns.add(new Turn(Work.TESTGRAPH, LARGE, Use.NONE));
    for (int round = 0; round < 5; round++) {
      turns.addAll(List.of(forGrowth(1), forGrowth(LARGE), forGrowth(1)));
    }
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
