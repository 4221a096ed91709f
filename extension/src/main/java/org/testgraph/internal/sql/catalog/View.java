package org.testgraph.internal.sql.catalog;

import java.util.List;
import org.testgraph.internal.model.table.Table;

/**
 * What lies behind a view.
 *
 * @param writable whether a write to it may reach a table
 * @param bases the tables and views that it selects from; empty if that is not known
 */
public record View(boolean writable, List<Table> bases) {
  static final View UNKNOWN = new View(true, List.of());
}
