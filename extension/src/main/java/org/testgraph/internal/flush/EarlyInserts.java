package org.testgraph.internal.flush;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Identity;
import org.testgraph.internal.store.Step.NewRow;
import org.testgraph.internal.store.Store;

/**
 * Hands out a plan's inserts around the updates that must come before the others. Such an update
 * gives up a value that a new row of the same table takes, and any column may be unique, whatever
 * the mapping says.
 */
public final class EarlyInserts {
  private final Store store;
  private final List<NewRow> inserts;
  private final Function<Object, Stream<Object>> alsoNeeded;
  private final Set<Object> handedOut = Identity.set();

  /**
   * {@code alsoNeeded} gives the objects that this provider needs for an object's write, beside the
   * targets of its foreign keys.
   */
  public EarlyInserts(
      Store store, List<NewRow> inserts, Function<Object, Stream<Object>> alsoNeeded) {
    this.store = store;
    this.inserts = inserts;
    this.alsoNeeded = alsoNeeded;
  }

  /**
   * The inserts that come before any into the hierarchies of the updates. An update may name their
   * rows by a key that no association maps.
   */
  public List<NewRow> before(Collection<Object> updates) {
    Set<Class<?>> roots =
        updates.stream().map(each -> store.model().typeOf(each).root()).collect(Collectors.toSet());
    return inserts.stream()
        .takeWhile(
            row ->
                !roots.isEmpty() && roots.stream().noneMatch(root -> root.isInstance(row.entity())))
        .filter(row -> handedOut.add(row.entity()))
        .toList();
  }

  /** The inserts that an update refers to, with all that they need, in the plan's order. */
  public List<NewRow> neededBy(Object update) {
    Set<Object> waiting = Identity.setOf(rest().stream().map(NewRow::entity).toList());
    Set<Object> needed = Identity.set();
    Deque<Object> queue = new ArrayDeque<>(List.of(update));
    while (!queue.isEmpty()) {
      Object entity = queue.poll();
      Stream.concat(targetsOf(entity, waiting), alsoNeeded.apply(entity))
          .filter(target -> waiting.contains(target) && needed.add(target))
          .forEach(queue::add);
    }
    handedOut.addAll(needed);
    return inserts.stream().filter(row -> needed.contains(row.entity())).toList();
  }

  public List<NewRow> rest() {
    return handedOut.isEmpty()
        ? inserts
        : inserts.stream().filter(row -> !handedOut.contains(row.entity())).toList();
  }

  private Stream<Object> targetsOf(Object entity, Set<Object> waiting) {
    return store.model().typeOf(entity).associations().stream()
        .filter(link -> link.storage() == Storage.COLUMN)
        .flatMap(
            link -> {
              Object key = link.keyAttributes() == null ? null : link.keyAttributes().key(entity);
              Row named = key == null ? null : new Row(store.model().type(link.target()), key);
              return Stream.concat(
                  link.slot().loadedTargets(entity).stream(),
                  named == null
                      ? Stream.empty()
                      : waiting.stream().filter(other -> named.equals(rowOfNew(other))));
            });
  }

  private @Nullable Row rowOfNew(Object entity) {
    Object key = store.context().keyOf(entity);
    return key == null ? null : new Row(store.model().typeOf(entity), key);
  }
}
