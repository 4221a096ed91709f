package org.testgraph.internal.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Row;

/** The persistence context. Nothing here writes to the database. */
public interface Context {

  /** Whether the object is in the context, even if it is marked as removed. */
  boolean contains(Object entity);

  /** Whether the object is in the context, and its row is still to be inserted. */
  boolean isUnsaved(Object entity);

  boolean isRemoved(Object entity);

  /** Whether a managed object is a reference, which has just its id and has not read its row. */
  boolean isReference(Object entity);

  /** A snapshot of the objects in the context. */
  List<Object> objects();

  List<Object> unsavedObjects();

  List<Object> removedObjects();

  /** The object in the context that stands for the row, if there is one. */
  @Nullable Object find(Row row);

  /** The object's key, also if it is derived from associations, or null if part of it is unset. */
  @Nullable Object keyOf(Object entity);

  /** The row's id, for a message. */
  String describe(Row row);

  /** What a to-one association of a managed object held when it was last loaded or flushed. */
  @Nullable Object previousTarget(Object owner, Association association);

  /** The members that a loaded collection had then; empty if that cannot be told. */
  List<Object> previousMembers(Object owner, Association association);

  /**
   * Whether the association of a managed object has changed since it was last loaded or flushed.
   */
  boolean hasUnflushedChange(Object owner, Association association);

  /** The same for any attribute, by its name. */
  boolean isEdited(Object entity, String attribute);

  /** Makes a to-one association show the target that its row has, as if it had been loaded so. */
  void catchUp(Object owner, Association association, Object target);

  /** Makes an unloaded association load from the database, and not from the shared cache. */
  void bypassCache(Object owner, Association association);

  /**
   * Runs the callbacks that come before the insert of a new object. A provider that cannot do so
   * without making it managed, takes that back through the journal.
   */
  void prePersist(Object entity);

  /**
   * Runs the callbacks that come before a removal, and tells whether they wrote to the database.
   */
  boolean preRemove(Object entity);
}
