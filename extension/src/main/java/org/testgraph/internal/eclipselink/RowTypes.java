package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.queries.FetchGroupTracker;
import org.eclipse.persistence.sessions.DatabaseRecord;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.settings.Effect;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Context;

/**
 * Finds out which keys have rows, of which concrete types, and which of those the mapping hides.
 */
record RowTypes(
    UnitMapping mapping,
    UnitOfWorkImpl uow,
    Context context,
    EntityLoader loader,
    AuditedShortcuts shortcuts) {
  private static final int MANY = 500;

  /** Rows that exist, by whether the application may see them. */
  record Existing(List<Row> visible, List<Row> hidden) {}

  /** Whether a key that was read from a table names a visible row of just this type. */
  boolean isPlain(EntityType type) {
    ClassDescriptor descriptor = mapping.entity(type).descriptor();
    return !descriptor.hasInheritance() && !descriptor.hasTablePerClassPolicy() && !mayHide(type);
  }

  private boolean mayHide(EntityType type) {
    return !hidingTypes(type).isEmpty();
  }

  /**
   * The type and its supertypes whose queries hide rows, from the top. A subclass does not inherit
   * criteria.
   */
  private List<EntityType> hidingTypes(EntityType type) {
    List<EntityType> types = new ArrayList<>();
    for (ClassDescriptor each = mapping.entity(type).descriptor();
        each != null;
        each =
            each.isChildDescriptor() ? each.getInheritancePolicy().getParentDescriptor() : null) {
      EntityType level = mapping.model().type(each.getJavaClass());
      if (shortcuts.has(level, Effect.HIDDEN_ROWS)) {
        types.add(0, level);
      }
    }
    return types;
  }

  /** A class extractor tells a row's type from the whole row, so only loading it can. */
  private boolean hasClassExtractor(EntityType type) {
    ClassDescriptor descriptor = mapping.entity(type).descriptor();
    return descriptor.hasInheritance()
        && descriptor.getInheritancePolicy().getClassIndicatorField() == null;
  }

  /** The rows, of any type in the hierarchy of {@code type}, that have these keys. */
  Existing existing(EntityType type, List<Object> keys) {
    Existing rows = new Existing(new ArrayList<>(), new ArrayList<>());
    for (EntityType table : tablesOf(type)) {
      if (shortcuts.has(table, Effect.OWN_FINDER)) {
        // Its table may not tell, so whatever the provider does not find may be hidden.
        sort(table, keys.stream().map(key -> new Row(table, key)).toList(), rows);
      } else {
        Row.byType(read(table, keys)).forEach((concrete, found) -> sort(concrete, found, rows));
      }
    }
    return rows;
  }

  private void sort(EntityType type, List<Row> found, Existing rows) {
    List<EntityType> judges = hasClassExtractor(type) ? List.of(type) : hidingTypes(type);
    if (judges.isEmpty()) {
      rows.visible.addAll(found);
      return;
    }
    Map<Row, Object> visible = new HashMap<>();
    for (Row row : found) {
      Object entity = inHand(row);
      if (entity != null) {
        visible.put(row, entity);
      }
    }
    List<Object> keys =
        found.stream().filter(row -> !visible.containsKey(row)).map(Row::key).toList();
    Map<Row, Object> loaded = Map.of();
    for (EntityType judge : judges) {
      loaded = loader.readAnew(judge, keys);
      keys = loaded.keySet().stream().map(Row::key).toList();
    }
    visible.putAll(loaded);
    for (Row row : found) {
      Object entity = visible.get(row);
      if (entity == null) {
        rows.hidden.add(row);
      } else {
        rows.visible.add(new Row(mapping.model().typeOf(entity), row.key(), row.version()));
      }
    }
  }

  /**
   * An object that the application has loaded is its own to change, even once its row is hidden.
   */
  private @Nullable Object inHand(Row row) {
    Object entity = context.find(row);
    boolean reference =
        entity instanceof FetchGroupTracker tracker
            && tracker._persistence_getFetchGroup() != null
            && tracker
                ._persistence_getFetchGroup()
                .equals(
                    mapping
                        .entityOf(entity)
                        .descriptor()
                        .getFetchGroupManager()
                        .getIdEntityFetchGroup());
    return entity == null || reference || context.isUnsaved(entity) ? null : entity;
  }

  /** The visible rows of exactly this type. */
  List<Row> all(EntityType type) {
    ClassDescriptor descriptor = mapping.entity(type).descriptor();
    EntityType table =
        descriptor.hasTablePerClassPolicy() ? type : mapping.model().type(type.root());
    List<EntityType> judges = hasClassExtractor(type) ? List.of(table) : hidingTypes(type);
    List<Row> rows =
        judges.isEmpty()
            ? read(
                table,
                (sql, columns) -> {},
                descriptor.hasInheritance() ? 0 : mapping.model().limit() + 1)
            : existing(type, loader.keysOfAll(judges.get(0))).visible;
    return rows.stream().filter(row -> row.type() == type).toList();
  }

  private List<EntityType> tablesOf(EntityType type) {
    boolean perClass = mapping.entity(type).descriptor().hasTablePerClassPolicy();
    return perClass
        ? mapping.model().concreteTypes(type.root())
        : List.of(mapping.model().type(type.root()));
  }

  private List<Row> read(EntityType table, List<Object> keys) {
    List<Row> rows = new ArrayList<>();
    if (!readRange(table, keys, rows)) {
      Sql.inChunks(
          keys,
          chunk ->
              rows.addAll(read(table, (sql, columns) -> sql.add(" WHERE ").in(columns, chunk), 0)));
    }
    return rows;
  }

  /** Many whole numbers that lie close together take one query for their range. */
  private boolean readRange(EntityType table, List<Object> keys, List<Row> rows) {
    if (keys.size() < MANY || !(keys.get(0) instanceof Long || keys.get(0) instanceof Integer)) {
      return false;
    }
    LongSummaryStatistics range =
        keys.stream().mapToLong(key -> ((Number) key).longValue()).summaryStatistics();
    if ((double) range.getMax() - (double) range.getMin() > 4.0 * keys.size()) {
      return false;
    }
    List<Row> found =
        read(
            table,
            (sql, columns) ->
                sql.add(" WHERE " + columns.get(0) + " BETWEEN ")
                    .value(range.getMin())
                    .add(" AND ")
                    .value(range.getMax()),
            0);
    Set<Object> wanted = found.isEmpty() ? Set.of() : new HashSet<>(keys);
    found.stream().filter(row -> wanted.contains(row.key())).forEach(rows::add);
    return true;
  }

  /**
   * Reads keys, versions and types from one table; {@code where} adds a condition on the key
   * columns.
   */
  private List<Row> read(EntityType type, BiConsumer<Sql, List<String>> where, int maxRows) {
    EntityMapping entity = mapping.entity(type);
    ClassDescriptor descriptor = entity.descriptor();
    DatabaseField indicator =
        descriptor.hasInheritance()
            ? descriptor.getInheritancePolicy().getClassIndicatorField()
            : null;
    DatabaseField version = entity.versionColumn();
    Sql sql = new Sql(uow);
    List<String> keyColumns = sql.names("", entity.keyFields());
    sql.add("SELECT " + String.join(", ", keyColumns));
    Stream.of(version, indicator)
        .filter(Objects::nonNull)
        .forEach(column -> sql.add(", " + sql.name(column)));
    sql.add(" FROM ").table(entity.firstTable());
    where.accept(sql, keyColumns);
    List<Row> rows = new ArrayList<>();
    for (Object[] values : sql.rows(maxRows)) {
      EntityType concrete = type;
      if (indicator != null) {
        DatabaseRecord record = new DatabaseRecord();
        record.put(indicator, values[values.length - 1]);
        concrete =
            mapping.model().type(descriptor.getInheritancePolicy().classFromRow(record, uow));
      }
      rows.add(
          Row.read(
              concrete,
              requireNonNull(entity.key(index -> values[index])),
              version == null ? null : values[keyColumns.size()]));
    }
    return rows;
  }
}
