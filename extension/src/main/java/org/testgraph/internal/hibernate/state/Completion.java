package org.testgraph.internal.hibernate.state;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The actions that wait for the end of one transaction. Each runs once, whoever reports the end.
 */
final class Completion {
  private final List<Consumer<Boolean>> actions = new ArrayList<>();
  private @Nullable Boolean committed;

  synchronized boolean hasEnded() {
    return committed != null;
  }

  synchronized void add(Consumer<Boolean> action) {
    if (committed == null) {
      actions.add(action);
    } else {
      action.accept(committed);
    }
  }

  synchronized void end(boolean hasCommitted) {
    if (committed == null) {
      committed = hasCommitted;
      actions.forEach(action -> action.accept(hasCommitted));
      actions.clear();
    }
  }
}
