package org.testgraph.internal.sql;

import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.RowLink;
import org.testgraph.internal.store.ObjectLink;
import org.testgraph.internal.store.Saves;
import org.testgraph.internal.store.Step.NewRow;

/** The steps that only a provider can run, because they write managed objects. */
public interface ObjectWriter {
  /** {@code runner} takes the saves that a callback calls for on the way. */
  void insert(List<NewRow> rows, Consumer<Saves> runner);

  void addLink(ObjectLink link, LinkWriter links);

  /** Sends the inserts that the provider still holds back, before SQL that needs their rows. */
  default void beforeOwnSql() {}

  /** Sees to the join rows or elements in one attribute of the rows; false leaves them to SQL. */
  boolean deleteParts(EntityType type, String attribute, List<Row> rows);

  /**
   * Deletes an object's row. With {@code planned}, other steps have seen to its parts. Returns
   * false if the statement has found no row, and the provider has let that pass.
   */
  boolean delete(Object entity, boolean planned);

  /** Takes an object, whose row is gone, out of the persistence context. */
  void countAsDeleted(Object entity);

  /** Takes an object that was never marked as removed out of the persistence context. */
  void detach(Object entity);

  /** The class of the values of the map whose keys an association is. */
  Class<?> valuesOf(Association mapKey);

  /** Locks the links, and throws unless they are as expected; see {@link LinkCheck}. */
  void check(Map<RowLink, Boolean> expected);
}
