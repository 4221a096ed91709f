package org.testgraph.internal.sql;

import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.model.table.ForeignKey;
import org.testgraph.internal.model.table.Key;
import org.testgraph.internal.model.table.Table;
import org.testgraph.internal.sql.catalog.Catalog;

/** What SQL needs of a provider: to run a statement in its transaction, and to convert values. */
public interface Database {

  /** Runs a query for at most {@code maxRows} rows, or for all if that is 0. */
  List<Object[]> query(String sql, List<Object> values, int maxRows);

  /** Runs a statement at once, outside any batch, and returns how many rows it changed. */
  int update(String sql, List<Object> values);

  Catalog catalog();

  ReadMode readMode();

  /** Whether foreign keys are checked at each row, as by InnoDB, and not at the statement's end. */
  boolean checksKeysRowByRow();

  /** The clause that locks a query's rows, and whether it goes last or else after the table. */
  record Locking(String clause, boolean last) {}

  Locking locking();

  /** Makes a key of the values from {@code start} on; null if one of them is. */
  @Nullable Object key(EntityType type, Object[] values, int start);

  List<Object> columnValues(Object key);

  /** What an object has for a column that a foreign key repeats, or null if it is unset. */
  @Nullable Object columnValue(EntityType type, Object entity, Column column);

  /** Null for a value that is written as NULL. */
  @Nullable Object columnValue(Attribute attribute, Object value);

  /** What {@link #update} binds to store the value just as the provider would. */
  default @Nullable Object parameter(Attribute attribute, Object value) {
    return columnValue(attribute, value);
  }

  /** Sets what {@link #parameter} has given in a statement that the provider does not run. */
  void bind(PreparedStatement statement, int index, Object parameter) throws SQLException;

  /** Passes null both ways through the attribute's converter, which may throw. */
  void convertNull(Attribute attribute);

  /** Whether a statement that the provider sends would find no such table. */
  default boolean isAbsent(Table table) {
    return catalog().isAbsent(table);
  }

  /** The SQL condition by which the mapping hides rows of the type; empty if there is none. */
  default String restriction(EntityType type) {
    return "";
  }

  /** The unique keys that the mapping declares in the type's tables, but for the id. */
  List<Key> uniqueKeys(EntityType type);

  /** What the rows of the type have in their discriminator column. */
  @Nullable Object discriminator(EntityType type);

  /** Each value as a key of one column, but for those that are written as NULL. */
  default List<List<Object>> asKeys(Attribute attribute, Stream<?> values) {
    return values
        .flatMap(value -> Stream.ofNullable(columnValue(attribute, value)))
        .map(List::of)
        .toList();
  }

  Object attributeValue(Attribute attribute, Object columnValue);

  /** The basic attributes that hold a foreign key's columns. The result outlives this call. */
  @Nullable KeyAttributes keyAttributes(EntityType holder, ForeignKey key);

  /** The class that a discriminator stands for; null if the unit has none. */
  @Nullable Class<?> classOf(EntityType root, Object discriminator);
}
