package org.testgraph.internal.model.support;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Orders numbered items so that each comes after the items that it depends on, cutting cycles where
 * it may. It is a depth-first search with its own stack, so a long chain cannot overflow Java's.
 *
 * @param <T> what the caller wants to know of a dependency that was cut
 */
public final class Dependencies<T> {
  private static final int UNSEEN = -1;
  private static final int ON_PATH = -2;

  /** Whether a cycle may be cut at a dependency. */
  public enum Cut {
    FREELY,
    IF_NO_OTHER,
    NEVER
  }

  private record Edge<T>(int to, T label, Cut cut, @Nullable Edge<T> next) {}

  /** For each item, the dependencies that are neither met nor cut yet. */
  private final List<@Nullable Edge<T>> pending;

  private final int[] levels;
  private final int[] floors;
  private final int[] path;
  private final List<T> cuts = new ArrayList<>();
  private int depth;

  public Dependencies(int items) {
    pending = new ArrayList<>(Collections.nCopies(items, null));
    levels = new int[items];
    floors = new int[items];
    path = new int[items];
    Arrays.fill(levels, UNSEEN);
  }

  public void add(int item, int dependsOn, T label, Cut cut) {
    pending.set(item, new Edge<>(dependsOn, label, cut, pending.get(item)));
  }

  /**
   * Gives each item a level that is higher than the levels of its dependencies.
   *
   * @param onRigidCycle gets each cycle that has no cuttable link. Unless it throws, the cycle's
   *     last link is ignored.
   */
  public int[] levels(Consumer<List<T>> onRigidCycle) {
    for (int start = 0; start < levels.length; start++) {
      if (levels[start] == UNSEEN) {
        enter(start);
      }
      while (depth > 0) {
        step(path[depth - 1], onRigidCycle);
      }
    }
    return levels;
  }

  /** The dependencies that {@link #levels} cut. */
  public List<T> cuts() {
    return cuts;
  }

  private void enter(int item) {
    levels[item] = ON_PATH;
    path[depth++] = item;
  }

  private void step(int item, Consumer<List<T>> onRigidCycle) {
    Edge<T> edge = pending.get(item);
    if (edge == null) {
      levels[item] = floors[item];
      depth--;
    } else if (levels[edge.to] == UNSEEN) {
      enter(edge.to);
    } else if (levels[edge.to] == ON_PATH) {
      cutCycle(edge, onRigidCycle);
    } else {
      floors[item] = Math.max(floors[item], levels[edge.to] + 1);
      pending.set(item, edge.next);
    }
  }

  private void cutCycle(Edge<T> closing, Consumer<List<T>> onRigidCycle) {
    List<T> cycle = new ArrayList<>();
    int lastResort = -1;
    int position = depth;
    do {
      Edge<T> edge = requireNonNull(pending.get(path[--position]));
      if (edge.cut == Cut.FREELY) {
        cutAt(position);
        return;
      }
      lastResort = lastResort < 0 && edge.cut == Cut.IF_NO_OTHER ? position : lastResort;
      cycle.add(edge.label);
    } while (path[position] != closing.to);
    if (lastResort >= 0) {
      cutAt(lastResort);
      return;
    }
    Collections.reverse(cycle);
    onRigidCycle.accept(cycle);
    pending.set(path[depth - 1], closing.next);
  }

  private void cutAt(int position) {
    Edge<T> edge = requireNonNull(pending.get(path[position]));
    cuts.add(edge.label);
    pending.set(path[position], edge.next);
    while (depth > position + 1) {
      levels[path[--depth]] = UNSEEN;
    }
  }
}
