package org.testgraph.internal.hibernate.state;

import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.EventSource;

/**
 * A session's entries by entity hierarchy. Hibernate hands out the same array of entries until one
 * is added or taken out, so what was picked from that array holds for just as long.
 */
final class EntriesByHierarchy {
  private record Picked(
      Object source, Map<Class<?>, List<Map.Entry<Object, EntityEntry>>> byRoot) {}

  private final EventSource session;

  /** Weak, so that it keeps no object of a session that was cleared. */
  private WeakReference<Picked> last = new WeakReference<>(null);

  EntriesByHierarchy(EventSource session) {
    this.session = session;
  }

  List<Map.Entry<Object, EntityEntry>> of(Class<?> root) {
    Map.Entry<Object, EntityEntry>[] all =
        session.getPersistenceContextInternal().reentrantSafeEntityEntries();
    Picked picked = last.get();
    if (picked == null || picked.source != all) {
      picked = new Picked(all, new HashMap<>());
      last = new WeakReference<>(picked);
    }
    return picked.byRoot.computeIfAbsent(
        root, key -> Stream.of(all).filter(each -> root.isInstance(each.getKey())).toList());
  }
}
