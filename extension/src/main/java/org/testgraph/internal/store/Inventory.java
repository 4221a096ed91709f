package org.testgraph.internal.store;

import java.io.Serializable;
import java.util.List;
import java.util.Set;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** Lists the rows that tables hold, so that a fixture or a checkpoint can tell the newer ones. */
public interface Inventory {
  /** The keys of all rows, hidden and flagged too, in each table that entities are stored in. */
  List<TableRows> everyRow();

  /**
   * The keys in one table. If several hierarchies map a table, the one that knows most comes first.
   *
   * @param type the top of the hierarchy, or the class that has the table to itself
   * @param ofOthers the keys of the rows that are parts of another entity, and go with that
   * @param unreadable the text of each id that the mapping cannot read, as {@link #textOf} gives it
   * @param count how many rows it has, also those whose id is null
   */
  record TableRows(
      EntityType type,
      List<Object> keys,
      Set<Object> ofOthers,
      List<List<String>> unreadable,
      int count) {}

  /** The keys that tables have now, hidden rows' too. It takes no lock, and waits for none. */
  List<TableKeys> keysIn(Schema.Dependents tables);

  /** The values of a row's key, in the form that {@link TableKeys} has them. */
  Object looseKey(Row row);

  /**
   * What decides the rows that row-level security shows.
   *
   * @param viewpoint stands for the role and its settings; empty if no policy applies
   * @param horizon marks the moment
   */
  record Sight(String viewpoint, long horizon) implements Serializable {}

  Sight sight();

  /** Whether the type's table has row-level security. */
  boolean isSecured(EntityType type);

  /** Whether any of the rows, all of one table, existed at that moment but was not shown. */
  boolean anyWasHidden(Sight then, List<Row> rows);

  /** The text of each column of a row's key. */
  List<String> textOf(Row row);

  /** Tells one database and schema from another, as far as the connection can. */
  String place();
}
