package org.testgraph.internal.model.table;

/**
 * The columns with which a table names the rows of an entity.
 *
 * @param referenced for each column, the entity's column that it repeats
 * @param id the entity's primary key, in the table that has the referenced columns
 * @param sharedByTenants whether the columns lack the id's tenant, and so name a row of each tenant
 */
public record ForeignKey(
    Class<?> entity, Key columns, Key referenced, Key id, boolean sharedByTenants) {

  /** Whether the columns hold the primary key, and in its order. */
  public boolean holdsId() {
    return referenced.equals(id);
  }
}
