package org.testgraph.internal.snapshot;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.Diff;
import org.testgraph.GraphException;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Groups;
import org.testgraph.internal.snapshot.ChangedEntity.Fate;
import org.testgraph.internal.snapshot.MappedTables.Home;
import org.testgraph.internal.snapshot.MappedTables.Part;
import org.testgraph.internal.snapshot.RowValues.Stored;
import org.testgraph.internal.snapshot.RowValues.When;
import org.testgraph.internal.store.Store;

/**
 * The rows that differed from a snapshot at one moment, grouped by the entities that they belong
 * to.
 */
public final class EntityChanges {
  private final MappedTables tables;
  private final Map<TableCopy, List<RowChange>> rows;
  private final Map<Row, ChangedEntity> entities = new HashMap<>();
  private final String text;

  EntityChanges(Store store, MappedTables tables, List<RowChange> changes) {
    this.tables = tables;
    rows = Groups.by(changes, RowChange::table);
    RowValues values = new RowValues(store, tables, rows);
    for (RowChange change : changes) {
      tables.homesIn(change.table()).forEach(home -> addOwn(values, home, change));
      tables.partsIn(change.table()).forEach(part -> addMember(values, part, change));
    }
    findFlagged(values);
    text = new DiffText(values, entities).write();
  }

  private void addOwn(RowValues values, Home home, RowChange change) {
    TableCopy table = home.table();
    List<Integer> discriminator = tables.columnsIn(table, home.type().tables().discriminator());
    boolean moved = change.isUpdate() && !Collections.disjoint(change.columns(), home.id());
    for (RowChange each :
        moved
            ? List.of(
                RowChange.deleted(table, requireNonNull(change.before())),
                RowChange.inserted(table, change.any()))
            : List.of(change)) {
      Cells cells = each.any();
      Object subtype =
          discriminator.isEmpty() ? null : RowValues.plain(table, cells, discriminator.get(0));
      Row row = values.rowIn(home.type(), table, cells, home.id(), subtype);
      if (row != null) {
        entity(row, table, cells, home.id()).add(home, each);
      }
    }
  }

  /**
   * Notes a change to a collection. If the row is in an entity's own table, only a change to the
   * holder's key changes the collection.
   */
  private void addMember(RowValues values, Part part, RowChange change) {
    TableCopy table = part.table();
    List<Integer> owner = table.indexesOf(part.owner().columns());
    if (!tables.homesIn(table).isEmpty() && Collections.disjoint(change.columns(), owner)) {
      return;
    }
    for (When when : When.values()) {
      Cells cells = when == When.NOW ? change.now() : change.before();
      Row row = cells == null ? null : values.namedBy(part.owner(), table, cells, when);
      if (cells != null && row != null) {
        entity(row, table, cells, owner).collections.putIfAbsent(part, cells);
      }
    }
  }

  private ChangedEntity entity(Row row, TableCopy table, Cells cells, List<Integer> id) {
    ChangedEntity entity =
        entities.computeIfAbsent(
            row, each -> new ChangedEntity(row, JavaValues.in(table, cells, id)));
    entity.narrowTo(row.type());
    return entity;
  }

  /**
   * Marks the entities that an update has soft-deleted. A row that is hidden for another reason, or
   * was hidden before, has not been deleted.
   */
  private void findFlagged(RowValues values) {
    Store store = values.store();
    List<Row> suspects = new ArrayList<>();
    for (ChangedEntity entity : entities.values()) {
      EntityType type = entity.row.type();
      if (entity.fate() == Fate.UPDATED && store.shortcuts().hidesRows(type)) {
        String condition = store.tables().hidingCondition(type).toLowerCase(Locale.ROOT);
        List<String> words = List.of(condition.split("\\W+"));
        if (entity.own.values().stream()
            .flatMap(change -> namesIn(values, type, change))
            .anyMatch(name -> words.contains(name.toLowerCase(Locale.ROOT)))) {
          suspects.add(entity.row);
        }
      }
    }
    for (Row hidden : store.reader().hidden(suspects)) {
      ChangedEntity entity = entities.get(hidden);
      if (entity != null) {
        entity.narrowTo(hidden.type());
        entity.flagged = true;
      }
    }
  }

  /** The names of the changed columns, and of their attributes. */
  private static Stream<String> namesIn(RowValues values, EntityType type, RowChange change) {
    List<Integer> columns = change.columns();
    return Stream.concat(
        columns.stream().map(column -> change.table().field(column).column().name()),
        values.attributesIn(type, change.table()).stream()
            .filter(each -> !Collections.disjoint(each.columns(), columns))
            .map(Stored::name));
  }

  public boolean isEmpty() {
    return rows.isEmpty();
  }

  public <T> List<T> inserted(Store store, Class<T> type) {
    return load(store, type, Fate.INSERTED);
  }

  public <T> List<T> updated(Store store, Class<T> type) {
    return load(store, type, Fate.UPDATED);
  }

  public List<Object> deleted(Store store, Class<?> type) {
    return inOrder(type, Fate.DELETED)
        .filter(row -> type.isAssignableFrom(row.type().javaType()))
        .map(store.tables()::idOf)
        .toList();
  }

  /**
   * Loads the entities with this fate. A managed object may be older than its row, so it is
   * refreshed.
   */
  private <T> List<T> load(Store store, Class<T> type, Fate fate) {
    List<Row> changed = inOrder(type, fate).toList();
    List<Row> existing = store.reader().existing(changed);
    checkNoneGone(store, type, changed, existing);
    List<Row> visible =
        existing.stream().filter(row -> type.isAssignableFrom(row.type().javaType())).toList();
    visible.stream()
        .filter(row -> store.context().find(row) != null)
        .forEach(store.loader()::refreshAlone);
    Map<Row, Object> loaded = store.loader().load(visible, true);
    return changed.stream().map(loaded::get).filter(type::isInstance).map(type::cast).toList();
  }

  /**
   * Refuses to answer if a changed row has gone since the diff. Leaving the row out could let a
   * test pass which asserts that nothing was written.
   */
  private static void checkNoneGone(
      Store store, Class<?> type, List<Row> changed, List<Row> existing) {
    Set<Row> gone = new LinkedHashSet<>(changed);
    existing.forEach(gone::remove);
    gone.removeIf(
        row ->
            !type.isAssignableFrom(row.type().javaType())
                && !row.type().javaType().isAssignableFrom(type));
    store.reader().hidden(List.copyOf(gone)).forEach(gone::remove);
    if (!gone.isEmpty()) {
      Row first = gone.iterator().next();
      throw new GraphException(
          "The diff has the %s with id %s, whose row has since been deleted or taken out by a restore. Ask the diff for its entities before that, or make a new diff."
              .formatted(first.type(), store.context().describe(first)));
    }
  }

  /** The rows of each hierarchy that has entities of the type. */
  private Stream<Row> inOrder(Class<?> type, Fate fate) {
    Set<Class<?>> roots =
        tables.model.typesOf(type).stream().map(EntityType::root).collect(Collectors.toSet());
    return entities.values().stream()
        .filter(entity -> roots.contains(entity.row.type().root()) && entity.fate() == fate)
        .sorted(
            Comparator.<ChangedEntity, String>comparing(
                    entity -> entity.row.type().root().getName())
                .thenComparing(entity -> entity.id, JavaValues::compareAll))
        .map(entity -> entity.row);
  }

  public Map<String, Diff.Change> changes(Store store, Object given) {
    EntityType type = store.model().typeOf(given);
    Object key = store.context().keyOf(given);
    ChangedEntity entity = key == null ? null : entities.get(new Row(type, key));
    if (entity == null) {
      return Map.of();
    }
    type =
        MappedTables.depth(type) > MappedTables.depth(entity.row.type()) ? type : entity.row.type();
    RowValues values = new RowValues(store, tables, rows);
    Map<String, Diff.Change> changes = new TreeMap<>();
    for (RowChange change : entity.own.values()) {
      changes.putAll(values.changesIn(type, change));
    }
    entity.collections.forEach(
        (part, sample) -> {
          List<@Nullable Object> before = values.members(part, sample, When.BEFORE);
          changes.put(part.name(), new Diff.Change(before, values.members(part, sample, When.NOW)));
        });
    changes
        .values()
        .removeIf(each -> each.before() instanceof List<?> list && list.equals(each.after()));
    return Collections.unmodifiableMap(changes);
  }

  @Override
  public String toString() {
    return text;
  }
}
