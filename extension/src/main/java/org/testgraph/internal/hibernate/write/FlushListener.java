package org.testgraph.internal.hibernate.write;

import java.util.List;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.FlushEvent;
import org.hibernate.event.spi.FlushEventListener;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;
import org.testgraph.internal.hibernate.mapping.ListenerWrapper;

/** Wraps a unit's flush listeners, so that the hook's steps can go around them. */
record FlushListener(UnitEvents unit, List<FlushEventListener> wrapped)
    implements FlushEventListener, ListenerWrapper {
  private static final ThreadLocal<@Nullable EventSource> FLUSHING = new ThreadLocal<>();

  /** A session that meets the hook in the middle of a flush has missed its start. */
  static boolean isFlushing(EventSource session) {
    return FLUSHING.get() == session;
  }

  @Override
  @CalledByHibernate
  public void onFlush(FlushEvent event) {
    EventSource session = event.getSession();
    Runnable flush =
        () -> {
          EventSource outer = FLUSHING.get();
          FLUSHING.set(session);
          try {
            wrapped.forEach(listener -> listener.onFlush(event));
          } finally {
            FLUSHING.set(outer);
          }
        };
    unit.find(session)
        .ifPresentOrElse(
            steering -> steering.flush(flush),
            () -> {
              flush.run();
              unit.find(session).ifPresent(steering -> steering.finishHook(flush));
            });
  }
}
