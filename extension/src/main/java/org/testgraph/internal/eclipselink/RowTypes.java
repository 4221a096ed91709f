package org.testgraph.internal.eclipselink;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.helper.DatabaseField;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.sessions.DatabaseRecord;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Finds out which keys have rows, and of which concrete types. */
record RowTypes(Mapping mapping, UnitOfWorkImpl uow, EntityLoader loader) {
  private static final int MANY = 500;

  /** Whether a key that was read from a table names a row of just this type. */
  boolean isPlain(EntityMapping entity) {
    ClassDescriptor descriptor = entity.descriptor();
    return !descriptor.hasInheritance()
        && !descriptor.hasTablePerClassPolicy()
        && !needsProvider(descriptor);
  }

  /** Tenants and additional criteria hide rows, and a class extractor needs the whole row. */
  private static boolean needsProvider(ClassDescriptor descriptor) {
    ClassDescriptor root =
        descriptor.hasInheritance()
            ? descriptor.getInheritancePolicy().getRootParentDescriptor()
            : descriptor;
    return Stream.of(descriptor, root)
            .anyMatch(
                each ->
                    each.hasMultitenantPolicy() || each.getQueryManager().hasAdditionalCriteria())
        || (descriptor.hasInheritance()
            && descriptor.getInheritancePolicy().getClassIndicatorField() == null);
  }

  /** The rows, of any type in the hierarchy of {@code type}, that have these keys. */
  List<Row> existing(EntityType type, List<Object> keys) {
    List<Row> rows = new ArrayList<>();
    for (EntityType table : tablesOf(type)) {
      if (needsProvider(mapping.entity(type).descriptor())
          || needsProvider(mapping.entity(table).descriptor())) {
        rows.addAll(loader.load(table, keys, false).keySet());
      } else if (!readRange(table, keys, rows)) {
        Sql.inChunks(
            keys,
            chunk ->
                rows.addAll(
                    read(table, (sql, columns) -> sql.add(" WHERE ").in(columns, chunk), 0)));
      }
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

  List<Row> all(EntityType type) {
    ClassDescriptor descriptor = mapping.entity(type).descriptor();
    EntityType table =
        descriptor.hasTablePerClassPolicy() ? type : mapping.model().type(type.root());
    List<Row> rows =
        read(
            table,
            (sql, columns) -> {},
            descriptor.hasInheritance() || needsProvider(descriptor)
                ? 0
                : mapping.model().limit() + 1);
    List<Row> visible =
        needsProvider(descriptor) ? existing(type, rows.stream().map(Row::key).toList()) : rows;
    return visible.stream().filter(row -> row.type() == type).toList();
  }

  private List<EntityType> tablesOf(EntityType type) {
    boolean perClass = mapping.entity(type).descriptor().hasTablePerClassPolicy();
    return perClass
        ? mapping.model().concreteTypes(type.root())
        : List.of(mapping.model().type(type.root()));
  }

  /** Reads keys and types from one table; {@code where} adds a condition on the key columns. */
  private List<Row> read(EntityType type, BiConsumer<Sql, List<String>> where, int maxRows) {
    EntityMapping entity = mapping.entity(type);
    ClassDescriptor descriptor = entity.descriptor();
    DatabaseField indicator =
        descriptor.hasInheritance()
            ? descriptor.getInheritancePolicy().getClassIndicatorField()
            : null;
    Sql sql = new Sql(uow);
    List<String> keyColumns = sql.names("", entity.keyFields());
    sql.add("SELECT " + String.join(", ", keyColumns));
    if (indicator != null) {
      sql.add(", " + sql.names("", List.of(indicator)).get(0));
    }
    sql.add(" FROM ").table(Lists.tables(descriptor).get(0));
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
      rows.add(new Row(concrete, requireNonNull(entity.key(index -> values[index]))));
    }
    return rows;
  }
}
