package org.testgraph.internal.remove;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Store;

/** Collects the rows that would block a removal, and reports those that it does not take along. */
final class Blockers {
  private static final String FLAGGED =
      "%s is required or restricted, and deleting these rows only flags them, so they would still"
          + " refer to a row that is gone. Point them elsewhere first.";
  private static final String HIDDEN =
      "%s links them to a row that would go, but they are hidden here: they are another tenant's,"
          + " or behind a criterion. Unlink or remove them where they can be seen.";

  /** With {@code keyStays}, deleting the row is not enough, because it would only be flagged. */
  private record Block(Row row, Association via, String reason, boolean keyStays) {}

  private final Store store;
  private final Set<Block> blocks = new LinkedHashSet<>();
  private final Set<Changes.Blocker> hidden = new LinkedHashSet<>();
  private @Nullable Set<Row> doomed;

  Blockers(Store store) {
    this.store = store;
  }

  /** Notes that a row blocks; {@code %s} in the reason stands for the association. */
  void add(Row row, Association via, String reason, boolean keyStays) {
    blocks.add(new Block(row, via, reason, keyStays));
  }

  void addHidden(Row row, Association via) {
    hidden.add(new Changes.BlockingRow(row, via, HIDDEN.formatted(via), true));
  }

  /** The blockers that remain, given the rows that go. */
  List<Changes.Blocker> remaining(Predicate<Row> isGone) {
    List<Changes.Blocker> remaining = new ArrayList<>();
    for (Block block : blocks) {
      boolean goes = isGone.test(block.row) || doomed().contains(block.row);
      if (!goes || block.keyStays) {
        String reason = (goes ? FLAGGED : block.reason).formatted(block.via);
        remaining.add(new Changes.BlockingRow(block.row, block.via, reason, false));
      }
    }
    remaining.addAll(hidden);
    return remaining;
  }

  /** The rows that a cascade of {@code em.remove}, still under way, has yet to reach. */
  private Set<Row> doomed() {
    if (doomed == null) {
      List<Object> queue = new ArrayList<>(store.context().removedObjects());
      Set<Object> seen = Identity.setOf(queue);
      for (int next = 0; next < queue.size(); next++) {
        Object entity = queue.get(next);
        for (Association association : store.model().typeOf(entity).associations()) {
          if (association.is(Flag.CASCADE_REMOVE)) {
            association.slot().targets(entity).stream().filter(seen::add).forEach(queue::add);
          }
        }
      }
      doomed = queue.stream().map(store::rowOf).collect(Collectors.toSet());
    }
    return doomed;
  }
}
