package org.testgraph.internal.model.table;

/**
 * A table of the database.
 *
 * @param schema empty for the connection's own
 * @param quoted whether the database takes the names just as they are spelt
 * @param sql the whole name as a statement has it
 */
public record Table(String schema, String name, boolean quoted, String sql) {

  public boolean is(Table other) {
    return name.equalsIgnoreCase(other.name) && schema.equalsIgnoreCase(other.schema);
  }

  /** The name for a message. */
  public String label() {
    return schema.isEmpty() ? name : schema + "." + name;
  }
}
