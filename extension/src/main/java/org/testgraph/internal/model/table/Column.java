package org.testgraph.internal.model.table;

import java.util.Locale;

/** A column of a table, with its name as the mapping spells it and as a statement has it. */
public record Column(Table table, String name, String sql) {
  /** The column as {@code TABLE.COLUMN}, which is the same however a mapping spells the names. */
  public String fullName() {
    return (table.name() + "." + name).toUpperCase(Locale.ROOT);
  }
}
