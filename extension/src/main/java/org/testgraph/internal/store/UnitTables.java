package org.testgraph.internal.store;

import java.sql.Connection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.Table;

/** The little that a snapshot, which works on tables in plain JDBC, needs of a provider. */
public interface UnitTables {
  /** The connection of the transaction that is running. It must be left open. */
  Connection connection();

  /** Every table that the mapping names. */
  List<Table> all();

  /** The tables that id generators count in. */
  List<Table> idSources();

  /** Empties the caches of entities, collections and queries. */
  void evictAll();

  /** The id by which {@code EntityManager.find} knows the row. */
  Object idOf(Row row);

  /** What a basic attribute makes of its column's value. Times are given as {@code java.time}. */
  @Nullable Object valueOf(Attribute attribute, Object columnValue);

  /** A text that names the columns or attributes by which the mapping hides deleted rows. */
  String hidingCondition(EntityType type);
}
