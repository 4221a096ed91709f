package org.testgraph.internal.snapshot;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.snapshot.TableKeys.CopiedKey;

/**
 * Hands out the changes to undo. Each change is handed out as soon as the foreign keys and unique
 * indexes allow its undoing.
 */
final class WriteOrder {
  /** One change in the order. Two equal rows of a table with no key have a turn each. */
  static final class Turn {
    final RowChange change;
    private final List<Wait> awaitedBy = new ArrayList<>();
    private final List<Wait> waits = new ArrayList<>();
    private int open;
    private boolean done;

    private Turn(RowChange change) {
      this.change = change;
    }
  }

  /**
   * Why one change must be undone before another.
   *
   * @param culprit whichever of the two rows has the foreign key, or holds the unique value
   * @param columns the culprit's columns that are in the way
   * @param foreignKey the foreign key that causes the wait, or null for a unique value
   */
  record Wait(
      Turn first,
      Turn second,
      Turn culprit,
      List<Integer> columns,
      @Nullable CopiedKey foreignKey) {}

  private final List<Turn> turns;
  private final Map<TableCopy, List<Turn>> byTable;

  /** Just the foreign keys that pass {@code checked} decide the order. */
  WriteOrder(List<RowChange> changes, TableKeys keys, Predicate<CopiedKey> checked) {
    turns = changes.stream().map(Turn::new).toList();
    byTable = Groups.by(turns, turn -> turn.change.table());
    for (TableCopy table : byTable.keySet()) {
      for (List<Integer> columns : keys.of(table).unique()) {
        pair(
            leaving(table, columns),
            returning(table, columns),
            (holder, taker) -> new Wait(holder, taker, holder, columns, null));
      }
      for (CopiedKey key : keys.from(table).stream().filter(checked).toList()) {
        pair(
            returning(key.parent(), key.referenced()),
            returning(table, key.columns()),
            (parent, child) -> new Wait(parent, child, child, key.columns(), key));
        pair(
            leaving(table, key.columns()),
            leaving(key.parent(), key.referenced()),
            (child, parent) -> new Wait(child, parent, child, key.columns(), key));
      }
    }
  }

  /** The changes whose undoing takes a value out of these columns, by that value. */
  private Map<List<String>, List<Turn>> leaving(TableCopy table, List<Integer> columns) {
    return byValue(table, columns, RowChange::now, RowChange::before);
  }

  /** The changes whose undoing brings a value back into these columns, by that value. */
  private Map<List<String>, List<Turn>> returning(TableCopy table, List<Integer> columns) {
    return byValue(table, columns, RowChange::before, RowChange::now);
  }

  private Map<List<String>, List<Turn>> byValue(
      TableCopy table,
      List<Integer> columns,
      Function<RowChange, @Nullable Cells> has,
      Function<RowChange, @Nullable Cells> lacks) {
    Map<List<String>, List<Turn>> groups = new LinkedHashMap<>();
    for (Turn turn : byTable.getOrDefault(table, List.of())) {
      Cells row = has.apply(turn.change);
      Cells other = lacks.apply(turn.change);
      List<String> value = row == null ? null : row.loosely(columns);
      if (row != null
          && value != null
          && (other == null || !row.only(columns).equals(other.only(columns)))) {
        Groups.add(groups, value, turn);
      }
    }
    return groups;
  }

  private static void pair(
      Map<List<String>, List<Turn>> firsts,
      Map<List<String>, List<Turn>> seconds,
      BiFunction<Turn, Turn, Wait> why) {
    firsts.forEach(
        (value, alike) -> {
          for (Turn first : alike) {
            for (Turn second : seconds.getOrDefault(value, List.of())) {
              if (first != second) {
                Wait wait = why.apply(first, second);
                first.awaitedBy.add(wait);
                second.waits.add(wait);
                second.open++;
              }
            }
          }
        });
  }

  /** The changes that wait for no other change. */
  List<Turn> start() {
    return turns.stream().filter(turn -> turn.open == 0).toList();
  }

  /** Notes that a change is undone, and returns the changes that have nothing left to wait for. */
  List<Turn> finish(Turn turn) {
    turn.done = true;
    List<Turn> free = new ArrayList<>();
    for (Wait wait : turn.awaitedBy) {
      if (--wait.second.open == 0) {
        free.add(wait.second);
      }
    }
    return free;
  }

  List<Wait> openWaits() {
    return turns.stream()
        .filter(turn -> !turn.done)
        .flatMap(turn -> turn.awaitedBy.stream())
        .toList();
  }

  /** The open waits, except the waits of changes that merely stand in line behind a cycle. */
  List<Wait> cycles() {
    List<Wait> open = openWaits();
    Map<Turn, Integer> followers = new HashMap<>();
    open.forEach(wait -> followers.merge(wait.first, 1, Integer::sum));
    Deque<Turn> last =
        new ArrayDeque<>(turns.stream().filter(turn -> !followers.containsKey(turn)).toList());
    while (!last.isEmpty()) {
      for (Wait wait : last.poll().waits) {
        if (!wait.first.done
            && followers.computeIfPresent(wait.first, (turn, count) -> count > 1 ? count - 1 : null)
                == null) {
          last.add(wait.first);
        }
      }
    }
    return open.stream().filter(wait -> followers.containsKey(wait.second)).toList();
  }
}
