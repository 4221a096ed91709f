package org.testgraph.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.model.table.KeyConstraint.OnDelete;
import org.testgraph.internal.snapshot.Access.Leeway;
import org.testgraph.internal.snapshot.TableRules.Reference;
import org.testgraph.internal.snapshot.WriteOrder.Turn;
import org.testgraph.internal.snapshot.WriteOrder.Wait;

/**
 * Makes way where changes wait for each other, or a constraint refuses one. It tries the mildest
 * means first, and each means once for a row. A later round undoes whatever a detour has written.
 */
final class Detours {
  /**
   * Columns of a row that are in the way.
   *
   * @param reference null if the columns hold a unique value
   */
  private record Obstacle(RowChange change, List<Integer> columns, @Nullable Reference reference) {
    /** The row as it is, or as it is to be inserted. */
    Cells row() {
      return change.any();
    }
  }

  private final Access access;
  private final TableRules rules;
  private final RowWriter writer;
  private final InterimValues standIns;
  private final Set<List<Object>> tried = new HashSet<>();
  private Leeway leeway = Leeway.NONE;
  private boolean usesLeeway;

  Detours(Access access, TableRules rules, RowWriter writer) {
    this.access = access;
    this.rules = rules;
    this.writer = writer;
    standIns = new InterimValues(access, rules);
  }

  void silenceTriggers() throws SQLException {
    leeway = access.silenceTriggers();
  }

  boolean keysAreOff() {
    return leeway == Leeway.UNCHECKED;
  }

  /** Whether the order must heed the key. Even a deferred key cascades at once. */
  boolean isChecked(Reference reference) {
    KeyConstraint key = reference.constraint();
    boolean waits =
        leeway == Leeway.DEFERRED && key.deferrable() && key.onDelete() == OnDelete.RESTRICT;
    return !usesLeeway || !(keysAreOff() || waits);
  }

  /** Tells whether another round may get further. */
  boolean makeWay(List<Wait> waits, Set<Turn> refused) throws SQLException {
    List<Obstacle> obstacles = new ArrayList<>();
    waits.forEach(
        wait ->
            obstacles.add(new Obstacle(wait.culprit().change, wait.columns(), wait.reference())));
    for (Turn turn : refused) {
      if (turn.change.before() != null && turn.change.now() != null) {
        obstacles.add(new Obstacle(turn.change, turn.change.columns(), null));
      }
    }
    List<RowChange> stuck =
        Stream.concat(waits.stream().map(Wait::second), refused.stream())
            .distinct()
            .map(turn -> turn.change)
            .toList();
    return loosenKeys()
        || stepAside(obstacles, "null", standIns::nulls)
        || undoAtOnce(stuck)
        || stepAside(obstacles, "other value", standIns::others)
        || takeOut(stuck, true);
  }

  private boolean loosenKeys() throws SQLException {
    if (usesLeeway) {
      return false;
    }
    usesLeeway = true;
    leeway = keysAreOff() ? leeway : access.loosenKeys();
    return leeway != Leeway.NONE;
  }

  /** Finds the states that a row could have for a while. */
  private interface Alternatives {
    List<Cells> of(TableCopy table, Cells row, List<Integer> columns, @Nullable Reference reference)
        throws SQLException;
  }

  /** One statement for each row and round, because the row's state is unknown after that. */
  private boolean stepAside(List<Obstacle> obstacles, String means, Alternatives alternatives)
      throws SQLException {
    boolean any = false;
    for (List<Obstacle> ofRow :
        Groups.by(obstacles, obstacle -> rules.nameOf(obstacle.change)).values()) {
      RowChange change = ofRow.get(0).change;
      List<Obstacle> fresh =
          ofRow.stream()
              .distinct()
              .filter(
                  each ->
                      tried.add(
                          List.of(means, rules.nameOf(change), each.columns, change.now() == null)))
              .toList();
      List<Cells> states = List.of(ofRow.get(0).row());
      for (Obstacle obstacle : fresh) {
        List<Cells> further = new ArrayList<>();
        for (Cells state : states) {
          further.addAll(
              alternatives.of(change.table(), state, obstacle.columns, obstacle.reference));
        }
        states =
            further.isEmpty()
                ? states
                : further.subList(0, Math.min(further.size(), InterimValues.MOST));
      }
      any |= writeAny(change, states);
    }
    return any;
  }

  private boolean writeAny(RowChange change, List<Cells> states) throws SQLException {
    for (Cells state : states) {
      if (!state.equals(change.any())
          && writer.canUndo(new RowChange(change.table(), state, change.now()))
          && access.attempt(writer.write(change.table(), change.now(), state)) == null) {
        return true;
      }
    }
    return false;
  }

  private boolean undoAtOnce(List<RowChange> stuck) throws SQLException {
    List<Sql> writes = new ArrayList<>();
    for (RowChange change : stuck) {
      if (writer.canUndo(change)) {
        writes.add(writer.undo(change));
      }
    }
    Sql all = writes.size() > 1 && tried.add(List.copyOf(stuck)) ? access.atOnce(writes) : null;
    return all != null && access.attempt(all) == null;
  }

  /** For rows in which a trigger overwrites each update: an insert may get past that trigger. */
  boolean replace(List<RowChange> resisting) throws SQLException {
    List<RowChange> updated =
        resisting.stream()
            .filter(
                change ->
                    change.before() != null
                        && change.now() != null
                        && !rules.hasInsertTrigger(change.table()))
            .toList();
    if (updated.isEmpty()) {
      return false;
    }
    loosenKeys();
    return takeOut(updated, false);
  }

  /** Deletes rows, so that a later round inserts them as they were. */
  private boolean takeOut(List<RowChange> changes, boolean withReferrers) throws SQLException {
    boolean any = false;
    for (RowChange change : changes) {
      Cells row = change.now();
      if (row != null && tried.add(List.of("take out", rules.nameOf(change), row))) {
        any |= takeOut(change.table(), row, withReferrers, new HashSet<>());
      }
    }
    return any;
  }

  private boolean takeOut(TableCopy table, Cells row, boolean withReferrers, Set<List<Object>> seen)
      throws SQLException {
    if (writer.obstacleToInsert(table).isPresent()
        || !seen.add(rules.nameOf(new RowChange(table, null, row)))) {
      return false;
    }
    boolean any = false;
    for (Reference reference : keysAreOff() ? List.<Reference>of() : rules.to(table)) {
      TableCopy child = reference.child();
      for (Cells referrer : child == null ? List.<Cells>of() : referrers(child, reference, row)) {
        if (!withReferrers) {
          return false;
        }
        RowChange held = new RowChange(requireNonNull(child), null, referrer);
        any |=
            writeAny(held, standIns.nulls(child, referrer, reference.columns(), reference))
                || takeOut(child, referrer, true, seen);
      }
    }
    return access.attempt(writer.write(table, row, null)) == null || any;
  }

  private List<Cells> referrers(TableCopy child, Reference reference, Cells parent)
      throws SQLException {
    List<String> named = parent.loosely(reference.referenced());
    List<Cells> referrers = new ArrayList<>();
    child.read(
        access,
        "",
        row -> {
          if (named != null
              && named.equals(row.loosely(reference.columns()))
              && !(child == reference.parent() && row.equals(parent))) {
            referrers.add(row);
          }
        });
    return referrers;
  }
}
