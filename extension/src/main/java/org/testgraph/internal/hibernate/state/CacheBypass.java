package org.testgraph.internal.hibernate.state;

import jakarta.persistence.CacheRetrieveMode;
import jakarta.persistence.CacheStoreMode;
import org.hibernate.CacheMode;
import org.hibernate.event.spi.EventSource;

/**
 * Keeps a session away from the second-level cache while SQL of ours has changed rows whose ids we
 * do not know. Hibernate cannot lock a whole region. So the session would read rows that another
 * session has cached anew, and would show its own uncommitted rows to the others.
 */
final class CacheBypass {
  private static final String RETRIEVE = "jakarta.persistence.cache.retrieveMode";
  private static final String STORE = "jakarta.persistence.cache.storeMode";

  private final EventSource session;
  private final CacheMode mode;
  private final Object retrieve;
  private final Object store;

  /** Begins the bypass. {@code find} goes by the properties, and all else by the mode. */
  CacheBypass(EventSource session) {
    this.session = session;
    mode = session.getCacheMode();
    retrieve = session.getProperties().getOrDefault(RETRIEVE, CacheRetrieveMode.USE);
    store = session.getProperties().getOrDefault(STORE, CacheStoreMode.USE);
    set(CacheRetrieveMode.BYPASS, CacheStoreMode.BYPASS, CacheMode.IGNORE);
  }

  void end() {
    if (!session.isClosed()) {
      set(retrieve, store, mode);
    }
  }

  private void set(Object retrieveMode, Object storeMode, CacheMode cacheMode) {
    session.setProperty(RETRIEVE, retrieveMode);
    session.setProperty(STORE, storeMode);
    session.setCacheMode(cacheMode);
  }
}
