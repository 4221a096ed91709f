package org.testgraph.internal.store;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;

/** What {@code create} asks of single columns and their values. */
public interface Columns {
  /**
   * Writes one basic attribute of a stored row with SQL. No callback runs, and the row's object
   * stays as it is.
   */
  void overwrite(Row row, Attribute attribute, @Nullable Object value);

  /** Writes a foreign key of a managed object with SQL, with no callback either. */
  void overwrite(Object owner, Association link, @Nullable Object target);

  /**
   * Whether the attribute's column can take the value, and the provider can read it back; true if
   * that cannot be told.
   */
  boolean canHold(Attribute attribute, Object value);

  /** Whether the attribute's converter, if it has one, can do with null. */
  boolean canHoldNull(Attribute attribute);

  /** What the attribute's converter or type makes of a column's value; null if that fails. */
  @Nullable Object converted(Attribute attribute, Object columnValue);

  /** Whether each attribute that repeats the discriminator can read that of the type. */
  boolean canReadDiscriminator(EntityType type);

  /**
   * Reads the columns that the database or the provider has filled in a new row. Throws if their
   * attributes cannot hold those values.
   */
  void readBack(Row row);

  /** The CHECK constraints, domains and partitions of the type's tables, and its restriction. */
  List<RowRule> rules(EntityType type);

  /**
   * Those of the values that a row of the type's hierarchy has in the attribute's column; empty if
   * some are taken, and it cannot be told which.
   */
  Optional<Set<Object>> taken(EntityType type, Attribute attribute, List<Object> values);

  /**
   * Where in a range of unique values this JVM starts, from 0 to 1. It is 0 unless another JVM
   * makes test data in the same schema.
   */
  double lane();

  /** Tells this database from others that the JVM uses. */
  String address();
}
