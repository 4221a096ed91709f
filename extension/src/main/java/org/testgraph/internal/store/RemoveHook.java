package org.testgraph.internal.store;

import java.util.List;

/** What a provider calls for the entities with {@code PreRemoveHook}. Each context has its own. */
public interface RemoveHook {

  /** Plans for entities that the application is removing itself, for the next flush to write. */
  Changes beforeRemove(Store store, List<Object> entities);

  /** Plans what had to wait until the application was done with its objects. */
  Changes beforeFlush(Store store);
}
