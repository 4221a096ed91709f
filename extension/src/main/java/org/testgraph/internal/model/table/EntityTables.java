package org.testgraph.internal.model.table;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Where the rows of an entity are stored.
 *
 * @param id the primary key in the first table, which has a row for every entity of the type
 * @param ids the primary key in each of the entity's tables, in the order of the deletes
 * @param version the column of the first table that counts versions
 * @param parts for each attribute with join rows or elements, the key by which they name the entity
 */
public record EntityTables(
    Key id,
    List<Key> ids,
    @Nullable Column version,
    Inheritance inheritance,
    @Nullable Column discriminator,
    Map<String, ForeignKey> parts) {

  /** How the rows of a hierarchy are told apart. */
  public enum Inheritance {
    NONE,
    DISCRIMINATOR,
    TABLE_PER_CLASS,
    /** Code of the application's tells the type from the whole row. */
    BY_CONTENT
  }
}
