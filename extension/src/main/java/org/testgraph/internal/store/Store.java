package org.testgraph.internal.store;

import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.KeyAttributes;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.Slot;
import org.testgraph.internal.model.support.Journal;

/** One call's view of a persistence context and its database. */
public interface Store {

  Model model();

  /** A property of the unit. */
  @Nullable Object setting(String name);

  /** Where the call records its changes to objects. */
  Journal journal();

  Context context();

  Tracking tracking();

  Reader reader();

  RowSets rowSets();

  Isolation isolation();

  Inventory inventory();

  Loader loader();

  Shortcuts shortcuts();

  Listening listening();

  boolean has(Habit habit);

  Schema schema();

  UnitTables tables();

  Columns columns();

  /** With {@code onlyAdd}, a collection that the provider has not loaded can only add elements. */
  ValueCopier values(Slot.Replacement references, boolean onlyAdd);

  /** Copies the attributes that are no associations, but for ids and the version. */
  interface ValueCopier {
    /** Copies each attribute that is loaded and differs. */
    void copy(Object from, Object to);

    /**
     * The attributes in which {@code other} would overwrite what {@code first} leaves in {@code
     * managed}.
     */
    List<String> differences(Object first, Object other, Object managed);
  }

  /** Loads the lazy collections that were edited without being loaded, as woven ones can be. */
  void loadEditedCollections(Object entity);

  /** Makes an instance with its constructor, whatever the access to that. */
  Object instantiate(EntityType type);

  /**
   * Begins the call's transaction if need be. It is run before code that may write unseen too, so
   * that a later refusal rolls back.
   */
  Runnable beforeWrite();

  /** Applies the changes to the persistence context, and flushes that in their order. */
  void write(Changes changes);

  /**
   * Comes before PrePersist callbacks, whose queries can flush: that flush must neither take the
   * {@code removed} objects for orphans, nor delete the {@code restored} ones.
   */
  void beforeCallbacks(Set<Object> removed, Set<Object> restored);

  /**
   * Deletes the rows that a stopped write has inserted for these objects, and takes the objects out
   * of the context.
   */
  void takeBack(List<Object> inserted);

  /** Keeps the shared cache from serving the row as it was, now and after the commit. */
  void evict(Row row);

  /** The same for every row of a hierarchy. */
  void evictAll(EntityType hierarchy);

  /** The provider's own persistence context, which is the same in each call of a transaction. */
  Object owner();

  /** Runs one of the actions when the current transaction ends. */
  void afterCompletion(Runnable onCommit, Runnable onRollback);

  /** The row of an object that the context knows, with a provisional key if it is unsaved. */
  default Row rowOf(Object entity) {
    EntityType type = model().typeOf(entity);
    Object key = context().isUnsaved(entity) ? null : context().keyOf(entity);
    return key == null ? Row.unsaved(type, entity) : new Row(type, key);
  }

  /** The id of a managed object's row, for a message. */
  default String idOf(Object entity) {
    return context().describe(rowOf(entity));
  }

  /** Nulls the basic attributes, if there are any, that hold a link's foreign key in an object. */
  default void clearKey(Object holder, Association association, Journal journal) {
    KeyAttributes basics = association.keyAttributes();
    if (basics != null) {
      basics.clear(holder, schema().nullable(association), journal);
    }
  }
}
