package org.testgraph.internal.store;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.table.ForeignKey;

/** The persistence context. Nothing here writes to the database. */
public interface Context {

  /** Whether the object is in the context, even if it is marked as removed. */
  boolean contains(Object entity);

  /** Whether the object is in the context, and its row is still to be inserted. */
  boolean isUnsaved(Object entity);

  boolean isRemoved(Object entity);

  /** Whether a managed object shows that the application may see its row. A reference does not. */
  boolean provesVisible(Object entity);

  /** A snapshot of the objects in the context. */
  List<Object> objects();

  /** The objects of one entity hierarchy, found without a search through all the others. */
  List<Object> objectsOf(Class<?> root);

  /** The rows of a hierarchy for which the context has a reference that is not loaded. */
  default List<Row> unloadedRowsOf(Class<?> root) {
    return List.of();
  }

  List<Object> unsavedObjects();

  List<Object> removedObjects();

  /** The object in the context that stands for the row, if there is one. */
  @Nullable Object find(Row row);

  /** The object's key, also if it is derived from associations, or null if part of it is unset. */
  @Nullable Object keyOf(Object entity);

  /**
   * Stands for what a column of a foreign key holds when that names {@code referenced}. Two are
   * equal if the values are, or will be once the ids are generated. Null if that cannot be told
   * yet.
   */
  @Nullable Object valueOf(ForeignKey key, int column, Object referenced);

  /** Takes an object whose row is gone out of the context, without cascading. */
  void detach(Object entity);

  /** The row's id, for a message. */
  String describe(Row row);

  /** Makes an unloaded association load from the database, and not from the shared cache. */
  void bypassCache(Object owner, Association association);

  /**
   * Runs the callbacks that come before the insert of a new object. A provider that cannot do so
   * without making it managed, takes that back through the journal.
   */
  void prePersist(Object entity);

  /**
   * For a provider that has {@link Habit#INSERTS_AT_PERSIST}. It calls the function just before it
   * inserts each object, and first runs the steps that this returns.
   */
  default void beforeEachInsert(Function<Object, Saves> callbacks) {
    throw new UnsupportedOperationException("this provider inserts at the flush");
  }

  /** Runs the callbacks that come before a removal; tells whether they wrote to the database. */
  boolean preRemove(Object entity);

  /** The managed objects of those rows that have one. */
  default List<Object> managed(Collection<Row> rows) {
    List<Object> entities = new ArrayList<>();
    for (Row row : rows) {
      Object entity = find(row);
      if (entity != null && contains(entity)) {
        entities.add(entity);
      }
    }
    return entities;
  }
}
