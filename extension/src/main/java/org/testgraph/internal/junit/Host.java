package org.testgraph.internal.junit;

import java.util.Optional;
import org.testgraph.EntityPersister;

/** The container that a test runs in, and gets its unit from. */
public interface Host {
  /**
   * Whether a host that starts on demand, as a Spring context does, may be started to get a unit.
   */
  enum Start {
    IF_NEEDED,
    NEVER
  }

  /**
   * The persister for a unit; empty while the host is not running.
   *
   * @param unitName empty for the host's default unit
   */
  Optional<EntityPersister> persister(String unitName, Start start);

  /** Empties the host's own caches. */
  default void afterRestore() {}
}
