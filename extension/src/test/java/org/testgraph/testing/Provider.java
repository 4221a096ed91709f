package org.testgraph.testing;

import jakarta.persistence.EntityManager;
import jakarta.persistence.spi.PersistenceProvider;
import java.util.Map;

/** What the tests need of the persistence provider that {@code -Dtest.provider} names. */
public abstract class Provider {

  public static Provider current() {
    String name = System.getProperty("test.provider", "eclipselink");
    if (!name.equals("eclipselink")) {
      throw new IllegalArgumentException(
          "There is no test provider '" + name + "'. Use eclipselink.");
    }
    return new EclipseLinkProvider();
  }

  abstract PersistenceProvider implementation();

  /** The unit properties for its log, at the level of {@code -Dtest.log}. */
  abstract Map<String, Object> logging();

  /** The unit properties for classes that are already woven, or that are to stay as they are. */
  abstract Map<String, Object> forClasses(boolean woven);

  /** The unit properties that make it hand out its class transformer. */
  abstract Map<String, Object> forWeaving();

  abstract Snapshot snapshot(EntityManager em);

  public abstract boolean isWoven(Class<?> entity);

  public abstract boolean embedsRecords();

  /** The provider's own object behind a factory, which holds all that it knows of the unit. */
  public abstract Object unitOf(EntityManager em);
}
