package org.testgraph.internal.snapshot;

import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.snapshot.WriteOrder.Turn;
import org.testgraph.internal.snapshot.WriteOrder.Wait;

/**
 * Undoes changes in rounds, and compares the tables anew after each. So whatever a trigger, a
 * cascade or a detour has written is undone by a later round, and the last round proves the result.
 */
final class Restore {
  /** Reads what differs now. */
  interface Comparison {
    List<RowChange> run() throws SQLException;
  }

  /** The rounds are limited, because each delete of a row may make a trigger insert another row. */
  private static final int MOST_ROUNDS = 60;

  /** A row that was written this often and differs again waits until all other rows are done. */
  private static final int USUAL_WRITES = 2;

  private static final int MOST_WRITES = 5;

  private final SnapshotConnection database;
  private final TableKeys keys;
  private final RowWriter writer;
  private final Detours detours;
  private final Map<List<Object>, Integer> writes = new HashMap<>();
  private int allowedWrites = USUAL_WRITES;

  Restore(SnapshotConnection database, TableKeys keys) {
    this.database = database;
    this.keys = keys;
    writer = new RowWriter(database, keys);
    detours = new Detours(database, keys, writer);
  }

  /**
   * Undoes the changes, and returns a sentence for each row or column that could not be put back.
   */
  List<String> run(List<RowChange> found, Comparison comparison) throws SQLException {
    List<RowChange> changes = found;
    if (!changes.isEmpty()) {
      detours.silenceTriggers();
    }
    for (int round = 1; !changes.isEmpty() && advance(changes); round++) {
      changes = comparison.run();
      if (round == MOST_ROUNDS && !changes.isEmpty()) {
        throw failure(changes.get(0), "triggers go on writing rows for each that is put back");
      }
    }
    for (RowChange change : changes) {
      if (detours.keysAreOff() && !change.isUpdate()) {
        throw failure(change, "a trigger keeps a row from being inserted or deleted");
      }
    }
    return changes.stream().flatMap(this::leftOver).distinct().toList();
  }

  /** Makes at least one write, or returns false if nothing more can be put back. */
  private boolean advance(List<RowChange> changes) throws SQLException {
    while (true) {
      WriteOrder order = new WriteOrder(changes, keys, detours::isChecked);
      Map<Turn, SQLException> refused = new LinkedHashMap<>();
      if (undo(order, refused)) {
        return true;
      }
      // A refusal comes from a constraint that the order does not know, so any open wait may be
      // part of a cycle with that constraint.
      List<Wait> waits = refused.isEmpty() ? order.cycles() : order.openWaits();
      boolean stuck = !refused.isEmpty() || !waits.isEmpty();
      if (stuck && detours.makeWay(waits, refused.keySet())) {
        return true;
      }
      if (allowedWrites < MOST_WRITES) {
        if (++allowedWrites == MOST_WRITES - 1
            && detours.replace(
                changes.stream().filter(change -> writesOf(change) > USUAL_WRITES).toList())) {
          return true;
        }
      } else if (!refused.isEmpty()) {
        Map.Entry<Turn, SQLException> first = refused.entrySet().iterator().next();
        throw failure(
            first.getKey().change,
            "the database refuses a row (" + first.getValue().getMessage() + ")");
      } else if (stuck) {
        throw failure(
            waits.get(0).culprit().change,
            "its rows need each other by NOT NULL keys, and this user cannot turn the checks off");
      } else {
        return false;
      }
    }
  }

  /**
   * Undoes each change that the order and the database let through, and tells whether any change
   * was undone.
   */
  private boolean undo(WriteOrder order, Map<Turn, SQLException> refused) throws SQLException {
    boolean any = false;
    boolean retry = false;
    List<Turn> ready = order.start();
    while (!ready.isEmpty()) {
      List<Turn> done = write(ready, refused);
      any |= !done.isEmpty();
      retry |= !done.isEmpty();
      ready = done.stream().flatMap(turn -> order.finish(turn).stream()).toList();
      if (ready.isEmpty() && retry) {
        ready = List.copyOf(refused.keySet());
        refused.clear();
        retry = false;
      }
    }
    return any;
  }

  /**
   * Writes the changes that are ready, and returns the successful changes. Deletes go first and
   * inserts last, which suits the constraints that the order does not know.
   */
  private List<Turn> write(List<Turn> ready, Map<Turn, SQLException> refused) throws SQLException {
    Map<Turn, Sql> statements = new LinkedHashMap<>();
    for (Turn turn : ready.stream().sorted(Comparator.comparing(Restore::rank)).toList()) {
      if (writer.canUndo(turn.change) && writesOf(turn.change) < allowedWrites) {
        statements.put(turn, writer.undo(turn.change));
      }
    }
    List<Turn> done = new ArrayList<>();
    for (List<Map.Entry<Turn, Sql>> alike :
        Groups.by(statements.entrySet(), each -> each.getValue().text()).values()) {
      List<@Nullable SQLException> refusals =
          database.tryAll(alike.stream().map(Map.Entry::getValue).toList());
      for (int i = 0; i < alike.size(); i++) {
        SQLException refusal = refusals.get(i);
        if (refusal == null) {
          done.add(alike.get(i).getKey());
        } else {
          refused.put(alike.get(i).getKey(), refusal);
        }
      }
    }
    done.stream()
        .map(turn -> keys.nameOf(turn.change))
        .distinct()
        .forEach(row -> writes.merge(row, 1, Integer::sum));
    return done;
  }

  private static int rank(Turn turn) {
    return turn.change.before() == null ? 0 : turn.change.now() == null ? 2 : 1;
  }

  private int writesOf(RowChange change) {
    return writes.getOrDefault(keys.nameOf(change), 0);
  }

  private Stream<String> leftOver(RowChange change) {
    TableCopy table = change.table();
    String name = table.table().label();
    if (change.before() == null) {
      return Stream.of(name + " keeps a new row");
    }
    if (change.now() == null) {
      String always = "%s.%s is GENERATED ALWAYS, so a deleted row cannot be inserted again";
      Optional<String> identity =
          writer.obstacleToInsert(table).map(field -> field.column().name());
      return Stream.of(
          identity.map(id -> always.formatted(name, id)).orElse(name + " lacks a row"));
    }
    String json = ", perhaps because MySQL cannot read a DECIMAL inside JSON back from its text";
    return change.columns().stream()
        .map(table::field)
        .map(
            field ->
                "%s.%s keeps another value%s"
                    .formatted(
                        name, field.column().name(), field.type().equals("json") ? json : ""));
  }

  private static PersistenceException failure(RowChange change, String cause) {
    return new PersistenceException(
        "Cannot restore the snapshot, and nothing is restored: in the table %s, %s. Mend that in the schema, or name the table in the unit property %s."
            .formatted(change.table().table().label(), cause, Coverage.PROPERTY));
  }
}
