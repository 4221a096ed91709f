package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;

/** Writes to the database during a flush, in just the order in which it is called. */
public interface Writer {

  /**
   * Inserts managed objects.
   *
   * @param prepare gets each object just before its insert, when earlier ones have their ids
   */
  void insert(List<Insert> inserts, Consumer<Object> prepare);

  /** Writes a link that an insert left out. */
  void link(Reference reference);

  /** Writes a foreign key in a managed object's row as the object has it now. */
  void writeColumn(Object owner, Association association);

  /**
   * Nulls a foreign key in a managed object's row, ahead of the provider's own write of that row.
   */
  void clearColumn(Object owner, Association association);

  /** Nulls the foreign keys that hold these links, where they still do. */
  void unlink(Association association, Collection<Link> links);

  /** Raises the versions of rows that are not managed. */
  void raiseVersions(Collection<Row> rows);

  /** Deletes the join rows or entries that lead to the targets. */
  void deleteLinksTo(Association association, Collection<Row> targets);

  /** Deletes the join rows and elements that the rows own. */
  void deleteParts(EntityType type, Collection<Row> rows);

  /** Deletes rows without cascading: managed ones through the provider, the rest by id. */
  void delete(EntityType type, Collection<Row> rows);

  /** Deletes an object that the application removed, just as the provider would have. */
  void deleteAsUsual(Object entity);

  /** A link between two objects. */
  record Reference(Object owner, Association association, Object target) {}

  /**
   * One object to insert.
   *
   * @param without its links that must wait for other inserts
   * @param listedBy links that its row holds for other objects, and that cannot be null at first
   */
  record Insert(Object entity, List<Reference> without, List<Reference> listedBy) {}
}
