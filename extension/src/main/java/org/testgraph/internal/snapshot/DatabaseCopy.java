package org.testgraph.internal.snapshot;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.PersistenceException;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;
import org.testgraph.internal.sql.catalog.Connections;
import org.testgraph.internal.sql.catalog.SchemaCache;
import org.testgraph.internal.sql.catalog.TableLayout;
import org.testgraph.internal.store.Store;

/**
 * The rows of all covered tables at one moment. It belongs to no EntityManager, and never changes.
 */
public final class DatabaseCopy {
  /**
   * The number of tables that one union counts, which is limited because Derby compiles a union by
   * recursion.
   */
  private static final int COUNTED_AT_ONCE = 25;

  /**
   * The copy has its own cache of the schema, because the unit's cache may be older than the last
   * migration, or be turned off.
   */
  private final SchemaCache schema;

  private final Map<Table, TableCopy> tables = new LinkedHashMap<>();
  private final long takenAt = System.nanoTime();
  private String place = "";
  private Map<Table, String> fingerprints = Map.of();

  /** What a call does on the connection. */
  private interface Work<T> {
    T run(SnapshotConnection database, Catalog catalog) throws SQLException;
  }

  private DatabaseCopy(Store store) {
    schema = new SchemaCache(store.model().unitName(), true);
  }

  /**
   * Copies the tables. The store must be in a transaction, as must each store that the copy is
   * given later.
   */
  public static DatabaseCopy take(Store store) {
    DatabaseCopy copy = new DatabaseCopy(store);
    return copy.run(
        "take the snapshot", store, (database, catalog) -> copy.fill(store, database, catalog));
  }

  private DatabaseCopy fill(Store store, SnapshotConnection database, Catalog catalog)
      throws SQLException {
    place = catalog.place();
    Coverage.of(store, catalog)
        .forEach(layout -> tables.put(layout.table(), new TableCopy(layout)));
    checkKnown(catalog);
    checkVisible(database);
    Map<Table, Long> counts = count(database);
    long total = counts.values().stream().mapToLong(Long::longValue).sum();
    if (total > store.model().limit()) {
      Table largest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue()).getKey();
      throw new GraphException(
          "Cannot take the snapshot: the database has %d rows, %d of them in %s, and a snapshot copies at most %d. Name the tables that tests leave alone in the unit property %s, or raise %s."
              .formatted(
                  total,
                  counts.get(largest),
                  largest.label(),
                  store.model().limit(),
                  Coverage.PROPERTY,
                  Model.LIMIT_PROPERTY));
    }
    // The fingerprints come before the rows, so a write between the two makes its table look
    // changed.

    fingerprints = database.fingerprints(layouts());
    for (TableCopy table : tables.values()) {
      if (counts.containsKey(table.table()) || !fingerprints.isEmpty()) {
        table.fill(database);
      }
    }
    return this;
  }

  /** The number of rows in each table that has any. */
  private Map<Table, Long> count(SnapshotConnection database) throws SQLException {
    List<TableLayout> all = layouts();
    Map<Table, Long> counts = new HashMap<>();
    for (int start = 0; start < all.size(); start += COUNTED_AT_ONCE) {
      StringJoiner union = new StringJoiner(" UNION ALL ");
      for (int i = start; i < Math.min(all.size(), start + COUNTED_AT_ONCE); i++) {
        union.add("SELECT " + i + " AS n, COUNT(*) AS c FROM " + database.source(all.get(i)));
      }
      database.query(
          new Sql(union.toString()),
          row -> counts.put(all.get(row.getInt(1)).table(), row.getLong(2)));
    }
    counts.values().removeIf(rows -> rows == 0);
    return counts;
  }

  /** When the copy was taken, by {@link System#nanoTime}. */
  public long takenAt() {
    return takenAt;
  }

  /** Whether a new snapshot would cover just these tables and columns. */
  public boolean hasSameTables(Store store) {
    schema.forget();
    return use(
        "compare the snapshot",
        store,
        (database, catalog) -> Coverage.of(store, catalog).equals(layouts()));
  }

  public boolean isUnchanged(Store store) {
    return use(
        "compare the snapshot", store, (database, catalog) -> changes(database, catalog).isEmpty());
  }

  /** The differences between the copy and the database, grouped by entity. */
  public EntityChanges diff(Store store) {
    Map<Table, TableCopy> byMapping = new HashMap<>();
    List<RowChange> changes =
        use(
            "compare the snapshot",
            store,
            (database, catalog) -> {
              for (Table mapped : store.model().tables()) {
                catalog
                    .table(mapped)
                    .map(tables::get)
                    .ifPresent(copy -> byMapping.put(mapped, copy));
              }
              return changes(database, catalog);
            });
    return new EntityChanges(store, new MappedTables(store.model(), byMapping), changes);
  }

  /**
   * Puts the copied rows back, and returns a sentence for each row or column that could not be put
   * back.
   */
  public List<String> restore(Store store) {
    boolean stale = store.isolation().missesCommits();
    return use(
        "restore the snapshot",
        store,
        (database, catalog) -> {
          TableKeys keys = new TableKeys(this, catalog, database);
          String ending = stale ? database.latest() : "";
          List<RowChange> first = changes(database, keys, layouts(), ending);
          Set<Table> changed =
              first.stream().map(change -> change.table().table()).collect(Collectors.toSet());
          Predicate<TableLayout> wasChanged = layout -> changed.contains(layout.table());
          Restore.Comparison again =
              () -> {
                Predicate<TableLayout> mayDiffer = database.written().or(wasChanged);
                return changes(
                    database, keys, layouts().stream().filter(mayDiffer).toList(), ending);
              };
          return new Restore(database, keys).run(first, again);
        });
  }

  private List<RowChange> changes(SnapshotConnection database, Catalog catalog)
      throws SQLException {
    return changes(database, new TableKeys(this, catalog, database), layouts(), "");
  }

  private List<RowChange> changes(
      SnapshotConnection database, TableKeys keys, List<TableLayout> among, String ending)
      throws SQLException {
    Map<Table, String> now = database.fingerprints(among);
    List<RowChange> changes = new ArrayList<>();
    for (TableLayout layout : among) {
      TableCopy table = requireNonNull(find(layout.table()));
      if (now.isEmpty()
          || !Objects.equals(now.get(layout.table()), fingerprints.get(layout.table()))) {
        changes.addAll(table.compare(database, ending, () -> keys.of(table).key()));
      }
    }
    return changes;
  }

  /** The copy of a table, or null for a table that the snapshot leaves alone. */
  @Nullable TableCopy find(Table stored) {
    return tables.get(stored);
  }

  private List<TableLayout> layouts() {
    return tables.values().stream().map(table -> table.layout).toList();
  }

  /** Whether the store's connection leads to the database and schema that were copied. */
  public boolean isOf(Store store) {
    return place.equals(catalogOn(store.tables().connection()).place());
  }

  private <T> T use(String purpose, Store store, Work<T> work) {
    if (!isOf(store)) {
      throw new GraphException(
          "Cannot %s: its connection now leads to another database or schema than the one that it copied. Switch back, and try again."
              .formatted(purpose));
    }
    return run(
        purpose,
        store,
        (database, catalog) -> {
          checkVisible(database);
          return work.run(database, catalog);
        });
  }

  private void checkVisible(SnapshotConnection database) throws SQLException {
    List<String> secured =
        layouts().stream()
            .filter(database.secured())
            .map(layout -> layout.table().label())
            .toList();
    if (!secured.isEmpty()) {
      throw new GraphException(
          "A snapshot needs every row, and row-level security may hide rows of %s from this user. Connect as a user who bypasses it, name these tables in the unit property %s, or use a fixture."
              .formatted(secured, Coverage.PROPERTY));
    }
  }

  static void checkKnown(Catalog catalog) {
    if (catalog.hasGaps()) {
      throw new PersistenceException(
          "A snapshot needs the database's metadata, and a read of that has failed. The log has the"
              + " cause.");
    }
  }

  private Catalog catalogOn(Connection connection) {
    return schema.open(
        new Connections() {
          @Override
          public <T> T withConnection(Connections.Work<T> read) throws SQLException {
            return read.run(connection);
          }
        });
  }

  private <T> T run(String purpose, Store store, Work<T> work) {
    Connection connection = store.tables().connection();
    Catalog catalog = catalogOn(connection);
    SnapshotConnection database = SnapshotConnection.of(catalog.dialect(), connection);
    try (database) {
      database.prepare();
      return work.run(database, catalog);
    } catch (SQLException error) {
      String advice =
          database.isLockTimeout(error)
              ? "another transaction holds a lock. A test that failed may have left a transaction"
                  + " open: roll that back or close its EntityManager, and try again."
              : "the database has refused a statement. If a table cannot be read or written back, name it in the unit property %s."
                  .formatted(Coverage.PROPERTY);
      throw new PersistenceException(
          "Cannot %s: %s It says: %s".formatted(purpose, advice, error.getMessage()), error);
    }
  }
}
