package org.testgraph.internal.snapshot;

import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.TableLayout;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/** The rows that one table had when the snapshot was taken. */
final class TableCopy {
  final TableLayout layout;

  private final List<Cells> rows = new ArrayList<>();

  TableCopy(TableLayout layout) {
    this.layout = layout;
  }

  void fill(SnapshotConnection database) throws SQLException {
    read(database, rows::add);
  }

  /** Reads the rows that the table has now. */
  void read(SnapshotConnection database, Consumer<Cells> reader) throws SQLException {
    read(database, "", reader);
  }

  /** {@code ending} follows the table's name in the query. */
  private void read(SnapshotConnection database, String ending, Consumer<Cells> reader)
      throws SQLException {
    List<Field> fields = layout.fields();
    String columns = fields.stream().map(database::selected).collect(Collectors.joining(", "));
    database.query(
        new Sql("SELECT " + columns + " FROM " + database.source(layout) + ending),
        row -> {
          @Nullable Object[] values = new Object[fields.size()];
          for (int i = 0; i < values.length; i++) {
            values[i] = database.read(row, i + 1, fields.get(i));
          }
          reader.accept(new Cells(values));
        });
  }

  /**
   * The rows that differ now.
   *
   * @param key gives the columns that tell a changed row from a new one; the supplier is called
   *     only if some rows are missing and others are new
   */
  List<RowChange> compare(SnapshotConnection database, String ending, Supplier<List<Integer>> key)
      throws SQLException {
    // Missing rows are counted, because a table with no key may have equal rows.
    Map<Cells, Integer> missing = new HashMap<>(2 * rows.size());
    rows.forEach(row -> missing.merge(row, 1, Integer::sum));
    List<Cells> added = new ArrayList<>();
    read(
        database,
        ending,
        row -> {
          Integer times = missing.remove(row);
          if (times == null) {
            added.add(row);
          } else if (times > 1) {
            missing.put(row, times - 1);
          }
        });
    List<Integer> columns = missing.isEmpty() || added.isEmpty() ? List.of() : key.get();
    Map<Cells, Cells> byKey = new HashMap<>();
    if (!columns.isEmpty()) {
      missing.keySet().forEach(row -> byKey.put(row.only(columns), row));
    }
    List<RowChange> changes = new ArrayList<>();
    for (Cells row : added) {
      Cells before = byKey.remove(row.only(columns));
      missing.computeIfPresent(before, (same, times) -> times > 1 ? times - 1 : null);
      changes.add(new RowChange(this, before, row));
    }
    missing.forEach(
        (row, times) -> changes.addAll(Collections.nCopies(times, RowChange.deleted(this, row))));
    return changes;
  }

  Stream<Cells> rows() {
    return rows.stream();
  }

  Table table() {
    return layout.table();
  }

  Field field(int column) {
    return layout.fields().get(column);
  }

  List<Integer> allColumns() {
    return IntStream.range(0, layout.fields().size()).boxed().toList();
  }

  /** The position of a column as a mapping or the catalog spells it, or -1. */
  int indexOf(String name) {
    List<String> names = layout.fields().stream().map(field -> field.column().name()).toList();
    return names.contains(name)
        ? names.indexOf(name)
        : allColumns().stream()
            .filter(column -> names.get(column).equalsIgnoreCase(name))
            .findFirst()
            .orElse(-1);
  }

  List<Integer> indexesOf(Key key) {
    return key.columns().stream().map(column -> indexOf(column.name())).toList();
  }
}
