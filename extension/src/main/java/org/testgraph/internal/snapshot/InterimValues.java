package org.testgraph.internal.snapshot;

import java.math.BigDecimal;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.snapshot.TableKeys.CopiedKey;
import org.testgraph.internal.sql.catalog.TableLayout.Field;
import org.testgraph.internal.sql.catalog.TableLayout.Filled;

/**
 * Finds interim values, which a row can have for a while in place of the values that are in another
 * row's way.
 */
final class InterimValues {
  /**
   * The most alternatives that are offered for a row. Several are needed, because the database may
   * refuse any of them.
   */
  static final int MOST = 12;

  private final SnapshotConnection database;
  private final TableKeys keys;
  private int serial;

  InterimValues(SnapshotConnection database, TableKeys keys) {
    this.database = database;
    this.keys = keys;
  }

  /** The row with null in each of the given columns that is nullable. */
  List<Cells> nulls(TableCopy table, Cells row, List<Integer> columns) {
    Cells nulled = row;
    for (int column : changeable(table, columns)) {
      nulled = table.field(column).nullable() ? nulled.with(column, null) : nulled;
    }
    return nulled.equals(row) ? List.of() : List.of(nulled);
  }

  /** The row with another parent, or with a made-up value in one of the columns. */
  List<Cells> others(
      TableCopy table, Cells row, List<Integer> columns, @Nullable CopiedKey foreignKey)
      throws SQLException {
    if (foreignKey != null) {
      return withOtherParents(table, row, foreignKey);
    }
    List<Cells> states = new ArrayList<>();
    for (int column : changeable(table, columns)) {
      Optional<CopiedKey> key =
          keys.from(table).stream().filter(each -> each.columns().contains(column)).findAny();
      if (key.isPresent()) {
        states.addAll(withOtherParents(table, row, key.get()));
      } else {
        madeUp(table, column).forEach(value -> states.add(row.with(column, value)));
      }
    }
    return states;
  }

  /**
   * The given columns that a statement may change. The key's columns are left out, because a new
   * key would make the row a different row.
   */
  private List<Integer> changeable(TableCopy table, List<Integer> columns) {
    List<Integer> key = keys.of(table).key();
    return columns.stream()
        .filter(
            column -> !key.contains(column) && table.field(column).filled() == Filled.BY_STATEMENT)
        .toList();
  }

  /**
   * The row with its foreign key set to other parents. Only parents that the restore will keep are
   * offered, and the parents that no other row refers to come first.
   */
  private List<Cells> withOtherParents(TableCopy table, Cells row, CopiedKey key)
      throws SQLException {
    TableCopy target = key.parent();
    Set<Cells> older =
        target.rows().map(parent -> parent.only(key.referenced())).collect(Collectors.toSet());
    Set<@Nullable List<String>> taken = new HashSet<>();
    table.read(database, other -> taken.add(other.loosely(key.columns())));
    table.rows().forEach(other -> taken.add(other.loosely(key.columns())));
    List<Cells> parents = new ArrayList<>(target == table ? List.of(row) : List.of());
    target.read(
        database,
        parent -> {
          if (older.contains(parent.only(key.referenced()))) {
            parents.add(parent);
          }
        });
    List<Integer> changeable = changeable(table, key.columns());
    return parents.stream()
        .sorted(Comparator.comparing(parent -> taken.contains(parent.loosely(key.referenced()))))
        .map(
            parent -> {
              Cells moved = row;
              for (int column : changeable) {
                int referenced = key.referenced().get(key.columns().indexOf(column));
                moved = moved.with(column, parent.get(referenced));
              }
              return moved;
            })
        .filter(moved -> !moved.equals(row))
        .limit(MOST)
        .toList();
  }

  private List<Object> madeUp(TableCopy table, int column) throws SQLException {
    Field field = table.field(column);
    serial++;
    if (field.type().matches("(tiny|small|medium|big)?int(eger|[248])?|numeric|decimal")) {
      List<Object> numbers = new ArrayList<>();
      String select = "SELECT MAX(%1$s), MIN(%1$s) FROM ".formatted(field.column().sql());
      database.query(
          new Sql(select + database.source(table.layout)),
          ends -> {
            BigDecimal most = Objects.requireNonNullElse(ends.getBigDecimal(1), BigDecimal.ZERO);
            BigDecimal least = Objects.requireNonNullElse(ends.getBigDecimal(2), BigDecimal.ZERO);
            numbers.add(most.add(BigDecimal.valueOf(serial)));
            numbers.add(least.subtract(BigDecimal.ONE));
          });
      return numbers;
    }
    if (field.type().equals("uuid")) {
      return List.of(UUID.randomUUID().toString());
    }
    return field.type().matches(".*(char|text).*") && !field.type().contains("bit")
        ? List.of("~" + Integer.toString(serial, Character.MAX_RADIX))
        : List.of();
  }
}
