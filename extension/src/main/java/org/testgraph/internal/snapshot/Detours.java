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
import org.testgraph.internal.snapshot.SnapshotConnection.Leeway;
import org.testgraph.internal.snapshot.TableKeys.CopiedKey;
import org.testgraph.internal.snapshot.WriteOrder.Turn;
import org.testgraph.internal.snapshot.WriteOrder.Wait;

/**
 * Makes way where changes wait for each other, or a constraint refuses a change. The mildest means
 * is tried first, and each means is tried once for a row. A later round undoes whatever a detour
 * has written.
 */
final class Detours {
  /**
   * Columns of a row that are in the way.
   *
   * @param foreignKey null if the columns hold a unique value
   */
  private record Obstacle(RowChange change, List<Integer> columns, @Nullable CopiedKey foreignKey) {
    /** The row as it is, or as it is to be inserted. */
    Cells row() {
      return change.any();
    }
  }

  /** What becomes of the rows that refer to a row which is to be taken out. */
  private enum Referrers {
    /** They get a null key, or are taken out too. */
    MAKE_WAY,
    /** They stay as they are, and so the row stays too. */
    STAY
  }

  private final SnapshotConnection database;
  private final TableKeys keys;
  private final RowWriter writer;
  private final InterimValues interimValues;
  private final Set<List<Object>> tried = new HashSet<>();
  private Leeway leeway = Leeway.NONE;
  private boolean usesLeeway;

  Detours(SnapshotConnection database, TableKeys keys, RowWriter writer) {
    this.database = database;
    this.keys = keys;
    this.writer = writer;
    interimValues = new InterimValues(database, keys);
  }

  void silenceTriggers() throws SQLException {
    leeway = database.silenceTriggers();
  }

  boolean keysAreOff() {
    return leeway == Leeway.UNCHECKED;
  }

  /** Whether the order must heed the key. Even a deferred key cascades at once. */
  boolean isChecked(CopiedKey foreignKey) {
    KeyConstraint key = foreignKey.constraint();
    boolean waits =
        leeway == Leeway.DEFERRED && key.deferrable() && key.onDelete() == OnDelete.RESTRICT;
    return !usesLeeway || !(keysAreOff() || waits);
  }

  /** Takes the mildest detour that is left, and tells whether another round may get further. */
  boolean makeWay(List<Wait> waits, Set<Turn> refused) throws SQLException {
    List<Obstacle> obstacles = new ArrayList<>();
    waits.forEach(
        wait ->
            obstacles.add(new Obstacle(wait.culprit().change, wait.columns(), wait.foreignKey())));
    for (Turn turn : refused) {
      if (turn.change.isUpdate()) {
        obstacles.add(new Obstacle(turn.change, turn.change.columns(), null));
      }
    }
    List<RowChange> stuck =
        Stream.concat(waits.stream().map(Wait::second), refused.stream())
            .distinct()
            .map(turn -> turn.change)
            .toList();
    Alternatives nulls = (table, row, columns, key) -> interimValues.nulls(table, row, columns);
    return loosenKeys()
        || stepAside(obstacles, "null", nulls)
        || undoAtOnce(stuck)
        || stepAside(obstacles, "other value", interimValues::others)
        || takeOut(stuck, Referrers.MAKE_WAY);
  }

  private boolean loosenKeys() throws SQLException {
    if (usesLeeway) {
      return false;
    }
    usesLeeway = true;
    leeway = keysAreOff() ? leeway : database.loosenKeys();
    return leeway != Leeway.NONE;
  }

  /** Finds the states that a row could have for a while. */
  private interface Alternatives {
    List<Cells> of(
        TableCopy table, Cells row, List<Integer> columns, @Nullable CopiedKey foreignKey)
        throws SQLException;
  }

  /**
   * Gives interim values to the rows that are in the way. Each row gets at most one write in a
   * round, because its state is unknown after a write.
   */
  private boolean stepAside(List<Obstacle> obstacles, String means, Alternatives alternatives)
      throws SQLException {
    boolean any = false;
    for (List<Obstacle> ofRow :
        Groups.by(obstacles, obstacle -> keys.nameOf(obstacle.change)).values()) {
      RowChange change = ofRow.get(0).change;
      List<Object> name = keys.nameOf(change);
      List<Obstacle> fresh =
          ofRow.stream()
              .distinct()
              .filter(each -> tried.add(List.of(means, name, each.columns, change.now() == null)))
              .toList();
      List<Cells> states = List.of(ofRow.get(0).row());
      for (Obstacle obstacle : fresh) {
        List<Cells> further = new ArrayList<>();
        for (Cells state : states) {
          further.addAll(
              alternatives.of(change.table(), state, obstacle.columns, obstacle.foreignKey));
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
          && database.attempt(writer.write(change.table(), change.now(), state)) == null) {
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
    Sql all = writes.size() > 1 && tried.add(List.copyOf(stuck)) ? database.atOnce(writes) : null;
    return all != null && database.attempt(all) == null;
  }

  /**
   * Deletes the rows whose updates a trigger keeps overwriting, because an insert may get past that
   * trigger.
   */
  boolean replace(List<RowChange> resisting) throws SQLException {
    List<RowChange> updated =
        resisting.stream()
            .filter(change -> change.isUpdate() && !keys.hasInsertTrigger(change.table()))
            .toList();
    if (updated.isEmpty()) {
      return false;
    }
    loosenKeys();
    return takeOut(updated, Referrers.STAY);
  }

  /** Deletes rows, so that a later round inserts them as they were. */
  private boolean takeOut(List<RowChange> changes, Referrers referrers) throws SQLException {
    boolean any = false;
    for (RowChange change : changes) {
      Cells row = change.now();
      if (row != null && tried.add(List.of("take out", keys.nameOf(change), row))) {
        any |= takeOut(change.table(), row, referrers, new HashSet<>());
      }
    }
    return any;
  }

  private boolean takeOut(TableCopy table, Cells row, Referrers referrers, Set<List<Object>> seen)
      throws SQLException {
    if (writer.obstacleToInsert(table).isPresent()
        || !seen.add(keys.nameOf(RowChange.inserted(table, row)))) {
      return false;
    }
    boolean any = false;
    for (CopiedKey foreignKey : keysAreOff() ? List.<CopiedKey>of() : keys.to(table)) {
      TableCopy child = foreignKey.child();
      for (Cells referrer : child == null ? List.<Cells>of() : referrers(child, foreignKey, row)) {
        if (referrers == Referrers.STAY) {
          return false;
        }
        RowChange held = RowChange.inserted(requireNonNull(child), referrer);
        any |=
            writeAny(held, interimValues.nulls(child, referrer, foreignKey.columns()))
                || takeOut(child, referrer, Referrers.MAKE_WAY, seen);
      }
    }
    return database.attempt(writer.write(table, row, null)) == null || any;
  }

  private List<Cells> referrers(TableCopy child, CopiedKey foreignKey, Cells parent)
      throws SQLException {
    List<String> named = parent.loosely(foreignKey.referenced());
    List<Cells> referrers = new ArrayList<>();
    child.read(
        database,
        row -> {
          if (named != null
              && named.equals(row.loosely(foreignKey.columns()))
              && !(child == foreignKey.parent() && row.equals(parent))) {
            referrers.add(row);
          }
        });
    return referrers;
  }
}
