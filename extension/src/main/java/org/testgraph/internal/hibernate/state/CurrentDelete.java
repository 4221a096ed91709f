package org.testgraph.internal.hibernate.state;

import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;

/** The session whose delete is calling back on this thread; a callback gets just the entity. */
public final class CurrentDelete {
  private static final ThreadLocal<@Nullable EventSource> SESSION = new ThreadLocal<>();

  private CurrentDelete() {}

  /** Null outside a delete, and in the callbacks that a plan runs itself. */
  public static @Nullable EventSource session() {
    return SESSION.get();
  }

  public static void in(@Nullable EventSource session, Runnable work) {
    EventSource outer = SESSION.get();
    SESSION.set(session);
    try {
      work.run();
    } finally {
      SESSION.set(outer);
    }
  }
}
