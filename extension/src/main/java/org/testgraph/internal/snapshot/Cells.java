package org.testgraph.internal.snapshot;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Row;

/**
 * The values of one row, in the form that its {@link SnapshotConnection} reads and binds. Two rows
 * are equal if their values are.
 */
final class Cells {
  private final @Nullable Object[] values;
  private final int hash;

  Cells(@Nullable Object[] values) {
    this.values = values;
    int sum = 0;
    for (Object value : values) {
      // With the usual factor of 31, the rows of a join table would share few hash codes.
      sum =
          sum * 0x9E3779B1
              + (value instanceof byte[] bytes
                  ? Arrays.hashCode(bytes)
                  : value instanceof Object[] parts
                      ? Arrays.deepHashCode(parts)
                      : Objects.hashCode(value));
    }
    hash = sum;
  }

  @Nullable Object get(int column) {
    return values[column];
  }

  /** Just these columns, in this order. */
  Cells only(List<Integer> columns) {
    return new Cells(columns.stream().map(this::get).toArray());
  }

  Cells with(int column, @Nullable Object value) {
    @Nullable Object[] copy = values.clone();
    copy[column] = value;
    return new Cells(copy);
  }

  boolean hasNull() {
    return Arrays.asList(values).contains(null);
  }

  /** The columns in which the two rows differ. */
  List<Integer> differences(Cells other) {
    return IntStream.range(0, values.length)
        .filter(column -> !Objects.deepEquals(values[column], other.values[column]))
        .boxed()
        .toList();
  }

  /**
   * The columns' values as loose texts, which are equal wherever a database may match the values.
   * The result is null if any of the values is null.
   */
  @Nullable List<String> loosely(List<Integer> columns) {
    return only(columns).hasNull()
        ? null
        : columns.stream().map(column -> Row.looseText(values[column])).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cells cells
        && hash == cells.hash
        && Arrays.deepEquals(values, cells.values);
  }

  @Override
  public int hashCode() {
    return hash;
  }
}
