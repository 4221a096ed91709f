package org.testgraph.internal.eclipselink.write;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.eclipse.persistence.internal.descriptors.ObjectBuilder;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.testgraph.GraphException;
import org.testgraph.internal.eclipselink.state.DeletedObjects;
import org.testgraph.internal.model.support.Identity;

/**
 * A flush searches changed objects for new ones by recursion, which overflows the stack in a deep
 * graph. This does that search for it, one step from each object that has not been checked.
 */
final class NewObjectSearch {
  static final int SAFE_DEPTH = 100;

  private NewObjectSearch() {}

  static void discover(UnitOfWorkImpl uow, Set<Object> checked) {
    Map<?, ?> managed = uow.getCloneMapping();
    Map<?, ?> deleted = uow.getDeletedObjects();
    List<Object> removed = new ArrayList<>(deleted.keySet());
    List<Object> unchecked = new ArrayList<>();
    for (Object entity : managed.keySet()) {
      if (!deleted.containsKey(entity)
          && (!checked.contains(entity) || uow.hasPrivateOwnedObjects())) {
        unchecked.add(entity);
      }
    }
    IdentityHashMap<Object, Object> visited = new IdentityHashMap<>();
    if (!unchecked.isEmpty()) {
      managed.keySet().forEach(entity -> visited.put(entity, entity));
    }
    Set<Object> errors = Identity.set();
    for (Object entity : unchecked) {
      ObjectBuilder builder = uow.getDescriptor(entity).getObjectBuilder();
      builder.cascadeDiscoverAndPersistUnregisteredNewObjects(
          entity,
          new IdentityHashMap<>(),
          uow.getUnregisteredExistingObjects(),
          visited,
          uow,
          errors);
    }
    // The flush would have looked at changed objects only, so an unchanged one revives nothing.
    removed.forEach(entity -> DeletedObjects.add(uow, entity));
    if (!errors.isEmpty()) {
      throw new GraphException(
          "A managed object outside this graph refers to a new %s that nothing persists, so the flush would fail. Pass that object to persistAll too."
              .formatted(errors.iterator().next().getClass().getSimpleName()));
    }
  }
}
