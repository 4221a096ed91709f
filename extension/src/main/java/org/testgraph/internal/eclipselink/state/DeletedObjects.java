package org.testgraph.internal.eclipselink.state;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.testgraph.internal.eclipselink.attribute.PrivateFields;
import org.testgraph.internal.model.support.Identity;

/**
 * Replaces a unit of work's map of removed objects. Before a flush writes anything else,
 * EclipseLink deletes every join row that names a removed object, whichever side owns the row. A
 * plan decides on join rows itself, so its objects are left out of that one pass.
 */
public final class DeletedObjects extends IdentityHashMap<Object, Object> {
  private static final long serialVersionUID = 1L;

  private transient Set<Object> leftOut = Set.of();

  public static List<Object> of(UnitOfWorkImpl uow) {
    Map<?, ?> deleted = uow.hasDeletedObjects() ? uow.getDeletedObjects() : Map.of();
    List<Object> objects = new ArrayList<>();
    deleted.forEach((entity, same) -> objects.add(entity));
    return objects;
  }

  @SuppressWarnings("unchecked") // EclipseLink 4 declares the map raw
  public static void add(UnitOfWorkImpl uow, Object entity) {
    uow.getDeletedObjects().put(entity, entity);
  }

  public static void leaveOut(UnitOfWorkImpl uow, Set<Object> planned) {
    Map<?, ?> deleted = uow.getDeletedObjects();
    DeletedObjects replacement = new DeletedObjects();
    replacement.putAll(deleted);
    replacement.leftOut = planned;
    PrivateFields.set(PrivateFields.DELETED_OBJECTS, uow, replacement);
  }

  public static void showAll(UnitOfWorkImpl uow) {
    if (uow.hasDeletedObjects() && uow.getDeletedObjects() instanceof DeletedObjects replacement) {
      replacement.leftOut = Set.of();
    }
  }

  @Override
  public Set<Object> keySet() {
    if (leftOut.isEmpty()) {
      return super.keySet();
    }
    return Identity.setOf(
        super.keySet().stream().filter(entity -> !leftOut.contains(entity)).toList());
  }
}
