package org.testgraph.internal.snapshot;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.KeyConstraint;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.TableLayout.Field;

/**
 * The keys of the copied tables, by the positions of their columns. Only changed tables are asked
 * about.
 */
final class TableKeys {
  /**
   * A foreign key to a copied table.
   *
   * @param child null if the snapshot leaves the table with the key alone
   * @param columns the key's own columns, in the child
   * @param referenced the columns that the key refers to, in the parent
   */
  record CopiedKey(
      KeyConstraint constraint,
      @Nullable TableCopy child,
      List<Integer> columns,
      TableCopy parent,
      List<Integer> referenced) {}

  /**
   * The unique keys of one table.
   *
   * @param key the columns that identify a row, or an empty list if no columns do
   * @param unique the indexes that hold for all rows, and are over plain columns
   */
  record UniqueKeys(List<Integer> key, List<List<Integer>> unique) {}

  private final DatabaseCopy copy;
  private final Catalog catalog;
  private final SnapshotConnection database;
  private final Map<TableCopy, UniqueKeys> uniqueKeys = new HashMap<>();
  private final Map<TableCopy, List<CopiedKey>> from = new HashMap<>();
  private final Map<TableCopy, List<CopiedKey>> to = new HashMap<>();

  TableKeys(DatabaseCopy copy, Catalog catalog, SnapshotConnection database) {
    this.copy = copy;
    this.catalog = catalog;
    this.database = database;
  }

  UniqueKeys of(TableCopy table) {
    return uniqueKeys.computeIfAbsent(table, this::readKeys);
  }

  private UniqueKeys readKeys(TableCopy table) {
    List<Integer> primary =
        table.indexesOf(new Key(table.table(), catalog.primaryKey(table.table())));
    Stream<List<Integer>> indexes =
        catalog.uniqueIndexes(table.table()).stream()
            .filter(index -> !index.partial())
            .map(index -> index.parts().stream().map(table::indexOf).toList());
    List<List<Integer>> unique =
        Stream.concat(Stream.of(primary), indexes)
            .filter(columns -> !columns.isEmpty() && !columns.contains(-1))
            .distinct()
            .toList();
    DatabaseCopy.checkKnown(catalog);
    Predicate<Field> identifies = field -> !field.nullable() && database.equality(field) != null;
    Stream<List<Integer>> keys =
        unique.stream().filter(each -> each.stream().map(table::field).allMatch(identifies));
    return new UniqueKeys(keys.findFirst().orElse(List.of()), unique);
  }

  /** The table's own foreign keys to copied tables. */
  List<CopiedKey> from(TableCopy table) {
    return from.computeIfAbsent(table, each -> references(catalog.keysFrom(table.table())));
  }

  /** The foreign keys of any table to the given table. */
  List<CopiedKey> to(TableCopy table) {
    return to.computeIfAbsent(table, each -> references(catalog.keysTo(table.table())));
  }

  private List<CopiedKey> references(List<KeyConstraint> constraints) {
    DatabaseCopy.checkKnown(catalog);
    List<CopiedKey> references = new ArrayList<>();
    for (KeyConstraint key : constraints) {
      TableCopy child = copy.find(key.table());
      TableCopy parent = copy.find(key.referenced().table());
      if (parent != null) {
        List<Integer> own = child == null ? List.of() : child.indexesOf(key.columns());
        references.add(new CopiedKey(key, child, own, parent, parent.indexesOf(key.referenced())));
      }
    }
    return references;
  }

  boolean hasInsertTrigger(TableCopy table) {
    return catalog.hasInsertTrigger(table.table()) || catalog.hasGaps();
  }

  /** A value that identifies the changed row, and so is equal for two changes of one row. */
  List<Object> nameOf(RowChange change) {
    List<Integer> key = of(change.table()).key();
    return List.of(change.table(), key.isEmpty() ? change.any() : change.any().only(key));
  }
}
