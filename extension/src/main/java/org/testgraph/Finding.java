package org.testgraph;

import java.io.Serializable;

/**
 * A fault that {@link EntityPersister#checkMapping} has found.
 *
 * @param subject {@code Entity} or {@code Entity.attribute}. It stays the same from run to run, so
 *     that a test can list the findings that it accepts.
 * @param message what will go wrong, and the cure
 */
public record Finding(Kind kind, String subject, String message) implements Serializable {

  /** What is wrong. A later release may add kinds. */
  public enum Kind {
    /** The entity cannot be saved or read. */
    BROKEN,
    /** A value comes back different. */
    LOST_VALUE,
    /** Loading the entity and flushing writes to the database. */
    UPDATE_ON_LOAD,
    /**
     * Just one of the mapping and the column allows null, and no default or generator explains
     * that.
     */
    NULLABILITY,
    /** The mapping states a length or a precision that the column lacks. */
    LENGTH,
    /** The mapping has a unique key that the database does not enforce. */
    UNIQUENESS,
    /** The mapping has a foreign key that the database does not enforce. */
    FOREIGN_KEY,
    /** A foreign key has no index, so each delete of its target reads the whole table. */
    INDEX,
    /** No row of the entity could be made up, so it was not saved and read back. */
    NOT_TRIED
  }

  @Override
  public String toString() {
    return kind + " " + subject + ": " + message;
  }
}
