package org.testgraph.internal.model.support;

import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;

/** Collections that never call an entity's {@code equals} or {@code hashCode}. */
public final class Identity {
  private Identity() {}

  public static Set<Object> set() {
    return Collections.newSetFromMap(new IdentityHashMap<>(2));
  }

  public static Set<Object> setOf(Collection<?> objects) {
    Set<Object> set = Collections.newSetFromMap(new IdentityHashMap<>(objects.size()));
    set.addAll(objects);
    return set;
  }
}
