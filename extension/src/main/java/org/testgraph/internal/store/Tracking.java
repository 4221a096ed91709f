package org.testgraph.internal.store;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Association;

/** How managed objects have changed since they were last loaded or flushed. */
public interface Tracking {

  /** What a to-one association of a managed object held when it was last loaded or flushed. */
  @Nullable Object previousTarget(Object owner, Association association);

  /** The members that a loaded collection had at its last load or flush; empty if unknown. */
  List<Object> previousMembers(Object owner, Association association);

  /** Whether the association of a managed object has changed since its last load or flush. */
  boolean hasUnflushedChange(Object owner, Association association);

  /** Whether an attribute, given by its name, has changed since the last load or flush. */
  boolean isEdited(Object entity, String attribute);

  /** Whether a flush would write anything of a managed object's. */
  boolean isChanged(Object entity);

  /** Runs a flush, and tells whether the provider has found anything to write. */
  boolean writesIn(Runnable flush);

  /** Makes a to-one association show the target that its row has, as if it had been loaded so. */
  void catchUp(Object owner, Association association, Object target);

  /** Tells that SQL has nulled a link in the row of an object that is about to be deleted. */
  default void nulledInRow(Object owner, Association association) {}
}
