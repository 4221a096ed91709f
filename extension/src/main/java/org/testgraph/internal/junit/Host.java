package org.testgraph.internal.junit;

import java.util.Optional;
import org.testgraph.EntityPersister;

/** What a test runs in, and gets its unit from. */
public interface Host {
  /**
   * The persister for a unit; empty while the host is not running.
   *
   * @param unitName empty for the host's default unit
   * @param mayStart whether a host that starts on demand is to start now
   */
  Optional<EntityPersister> persister(String unitName, boolean mayStart);

  /** Empties the host's own caches. */
  default void afterRestore() {}
}
