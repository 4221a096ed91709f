package org.testgraph.internal.snapshot;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.snapshot.TableKeys.CopiedKey;
import org.testgraph.internal.sql.catalog.TableLayout.Field;
import org.testgraph.internal.sql.catalog.TableLayout.Filled;

/** Makes the statement that takes one row from one state to another. */
record RowWriter(SnapshotConnection database, TableKeys keys) {
  /** The identity column that keeps a deleted row from being inserted again, if there is one. */
  Optional<Field> obstacleToInsert(TableCopy table) {
    return database.overridingIdentity() != null
        ? Optional.empty()
        : table.layout.fields().stream()
            .filter(field -> field.filled() == Filled.BY_IDENTITY)
            .findAny();
  }

  /**
   * Whether a statement can undo the change. A computed column cannot be written, and follows the
   * other columns.
   */
  boolean canUndo(RowChange change) {
    if (change.now() == null) {
      return obstacleToInsert(change.table()).isEmpty();
    }
    return change.before() == null
        || !updated(change.table(), change.now(), change.before()).isEmpty();
  }

  Sql undo(RowChange change) throws SQLException {
    return write(change.table(), change.now(), change.before());
  }

  /**
   * The statement that takes a row from one state to another. A null state means that the row is
   * absent.
   */
  Sql write(TableCopy table, @Nullable Cells from, @Nullable Cells to) throws SQLException {
    if (from == null) {
      return insert(table, requireNonNull(to));
    }
    checkNoOutsider(table, from, to);
    List<@Nullable Object> values = new ArrayList<>();
    if (to == null) {
      return new Sql(
          "DELETE FROM " + database.source(table.layout) + where(table, from, values), values);
    }
    StringJoiner set = new StringJoiner(", ", " SET ", "");
    for (int column : updated(table, from, to)) {
      Field field = table.field(column);
      set.add(field.column().sql() + " = " + database.placeholder(field, to.get(column), values));
    }
    return new Sql(
        "UPDATE " + database.source(table.layout) + set + where(table, from, values), values);
  }

  private static List<Integer> updated(TableCopy table, Cells from, Cells to) {
    return from.differences(to).stream()
        .filter(column -> table.field(column).filled() == Filled.BY_STATEMENT)
        .toList();
  }

  private Sql insert(TableCopy table, Cells row) {
    StringJoiner names = new StringJoiner(", ", " (", ")");
    StringJoiner places = new StringJoiner(", ", " VALUES (", ")");
    List<@Nullable Object> values = new ArrayList<>();
    String overriding = "";
    for (int column : table.allColumns()) {
      Field field = table.field(column);
      if (field.filled() != Filled.BY_FORMULA) {
        names.add(field.column().sql());
        places.add(database.placeholder(field, row.get(column), values));
        overriding =
            field.filled() == Filled.BY_IDENTITY ? database.overridingIdentity() : overriding;
      }
    }
    return new Sql("INSERT INTO " + table.table().sql() + names + overriding + places, values);
  }

  /**
   * The condition that finds a row. In a table with no key, the condition may also match equal
   * rows, which the restore's next round puts back.
   */
  private String where(TableCopy table, Cells row, List<@Nullable Object> values) {
    List<Integer> key = keys.of(table).key();
    StringJoiner condition = new StringJoiner(" AND ", " WHERE ", "").setEmptyValue("");
    for (int column : key.isEmpty() ? table.allColumns() : key) {
      String equality = database.equality(table.field(column));
      if (equality != null && row.get(column) == null) {
        condition.add(database.selected(table.field(column)) + " IS NULL");
      } else if (equality != null) {
        condition.add(equality);
        values.add(row.get(column));
      }
    }
    return condition.toString();
  }

  /**
   * Refuses a write that affects a row in a table which the snapshot leaves alone. Such a row must
   * neither be lost to a cascade, nor be left with a dangling foreign key.
   */
  private void checkNoOutsider(TableCopy table, Cells from, @Nullable Cells to)
      throws SQLException {
    for (CopiedKey foreignKey : keys.to(table)) {
      Cells named = from.only(foreignKey.referenced());
      if (foreignKey.child() != null
          || named.hasNull()
          || (to != null && named.equals(to.only(foreignKey.referenced())))) {
        continue;
      }
      Key key = foreignKey.constraint().columns();
      String condition = String.join(" = ? AND ", key.sql("")) + " = ?";
      String query = "SELECT COUNT(*) FROM " + key.table().sql() + " WHERE " + condition;
      List<@Nullable Object> values = new ArrayList<>();
      foreignKey.referenced().forEach(column -> values.add(from.get(column)));
      if (!database.texts(new Sql(query, values)).equals(List.of("0"))) {
        String outsider = key.table().label();
        throw new PersistenceException(
            "Cannot restore the snapshot: a row of %s has to go, and %s refers to it, which the snapshot leaves alone. Delete the row in %s first. Or have the snapshot cover that table, which must be in a schema of the unit and must not match %s."
                .formatted(table.table().label(), outsider, outsider, Coverage.PROPERTY));
      }
    }
  }
}
