package org.testgraph.internal.eclipselink.state;

import java.util.ArrayList;
import java.util.Enumeration;
import java.util.Iterator;
import java.util.List;
import org.eclipse.persistence.descriptors.ClassDescriptor;
import org.eclipse.persistence.internal.identitymaps.CacheKey;
import org.eclipse.persistence.internal.identitymaps.IdentityMap;
import org.eclipse.persistence.internal.identitymaps.IdentityMapManager;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;

/** Reads a unit of work's objects by class, from the maps in which it finds them by id. */
final class IdentityMaps {
  private IdentityMaps() {}

  /**
   * The objects of a hierarchy. The result is null if the maps may lack an object: if their sizes
   * do not add up to the whole unit of work, or if there are new objects, which are in the maps
   * only once they have ids.
   */
  static @Nullable List<Object> objectsOf(UnitOfWorkImpl uow, Class<?> root) {
    if (uow.hasNewObjects()) {
      return null;
    }
    List<Object> objects = new ArrayList<>();
    int total = 0;
    IdentityMapManager maps = uow.getIdentityMapAccessorInstance().getIdentityMapManager();
    for (Iterator<?> classes = maps.getIdentityMapClasses(); classes.hasNext(); ) {
      Class<?> type = (Class<?>) classes.next();
      ClassDescriptor descriptor = uow.getDescriptor(type);
      IdentityMap map = descriptor == null ? null : maps.getIdentityMap(descriptor, true);
      if (map == null) {
        return null;
      }
      total += map.getSize();
      if (root.isAssignableFrom(type) || type.isAssignableFrom(root)) {
        for (Enumeration<CacheKey> keys = map.keys(false); keys.hasMoreElements(); ) {
          Object entity = keys.nextElement().getObject();
          if (!uow.getCloneMapping().containsKey(entity)) {
            return null;
          }
          objects.add(entity);
        }
      }
    }
    return total == uow.getCloneMapping().size() ? objects : null;
  }
}
