package org.testgraph.internal.store;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Link;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.StoredLink;

/**
 * Writes to the database during a flush, in just the order in which it is called. A write by id
 * repeats the version and the link that the plan saw, and throws an {@code OptimisticLockException}
 * if it does not find each of its rows so.
 */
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

  /**
   * Nulls the foreign keys that hold these links in managed rows, and tells whether any still did.
   */
  boolean unlinkIfLinked(Association association, Collection<Link> links);

  /**
   * Nulls the foreign keys that hold these links, by id.
   *
   * @param versioned the rows among them whose versions go up
   */
  void unlink(Association association, Collection<Link> links, Set<Row> versioned);

  /** Raises the versions of rows that are not managed. */
  void raiseVersions(Collection<Row> rows);

  /** Deletes these join rows or entries, where the provider has not. */
  void deleteLinksIfLinked(Association association, Collection<Link> links);

  /** Deletes these join rows by id. */
  void deleteLinks(Association association, Collection<Link> links);

  /** Nulls the map keys that name the targets, in the rows of values that have left their maps. */
  void clearMapKeys(Association association, Collection<Row> targets);

  /** Deletes the join rows and elements that the rows own. */
  void deleteParts(EntityType type, Collection<Row> rows);

  /**
   * Deletes rows without cascading: managed ones through the provider, the rest by id.
   *
   * @param causes for a row that goes by id, the foreign key of its own that put it in the plan
   */
  void delete(EntityType type, Collection<Row> rows, Map<Row, StoredLink> causes);

  /** Really deletes rows with their join rows and elements, even if they are hidden or flagged. */
  void erase(EntityType type, Collection<Row> rows);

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
