package org.testgraph.internal.hibernate.state;

import jakarta.persistence.PersistenceException;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.internal.DefaultDeleteEventListener;
import org.hibernate.event.internal.DefaultPersistEventListener;
import org.hibernate.event.spi.DeleteEvent;
import org.hibernate.event.spi.DeleteEventListener;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PersistEvent;
import org.hibernate.event.spi.PersistEventListener;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;
import org.testgraph.internal.hibernate.internals.Entries;
import org.testgraph.internal.hibernate.mapping.Listeners;

/**
 * Raises the events of {@code em.persist} and {@code em.remove} for a plan's objects. Hibernate's
 * own listener, or the application's subclass of it, would cascade. So at the moment when
 * Hibernate's code asks the event for its object, TestGraph does that listener's work, and that
 * listener then finds nothing left to do.
 */
public record CallEvents(EventSource session) {
  private static final StackWalker STACK =
      StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE);

  /** Tells the listeners that come before Hibernate's own, and so before the callbacks. */
  void beforePersist(Object entity) {
    List<PersistEventListener> listeners =
        Listeners.unlessPlain(session.getFactory(), EventType.PERSIST);
    listeners
        .subList(0, Math.max(0, hibernates(listeners)))
        .forEach(listener -> listener.onPersist(new PersistEvent(entity, session)));
  }

  /** Tells the other listeners. {@code save} takes the place of Hibernate's own. */
  public void persist(Object entity, Runnable save) {
    List<PersistEventListener> listeners =
        Listeners.unlessPlain(session.getFactory(), EventType.PERSIST);

    AtomicBoolean hasRun = new AtomicBoolean();
    PersistEvent event =
        new PersistEvent(entity, session) {
          @Override
          @CalledByHibernate
          public Object getObject() {
            if (STACK.getCallerClass() == DefaultPersistEventListener.class
                && !hasRun.getAndSet(true)) {
              save.run();
            }
            return entity;
          }
        };
    int own = hibernates(listeners);
    for (PersistEventListener listener : listeners.subList(Math.max(0, own), listeners.size())) {
      if (own < 0 || listener instanceof DefaultPersistEventListener) {
        listener.onPersist(event, visited -> false);
      } else {
        listener.onPersist(event);
      }
    }
    if (!hasRun.get()) {
      throw new PersistenceException(
          "A persist listener of the application's has kept a %s from being saved. Use em.persist for such objects."
              .formatted(entity.getClass().getSimpleName()));
    }
  }

  private static int hibernates(List<PersistEventListener> listeners) {
    return IntStream.range(0, listeners.size())
        .filter(i -> listeners.get(i) instanceof DefaultPersistEventListener)
        .findFirst()
        .orElse(-1);
  }

  /** Tells the delete listeners. {@code callbacks} takes the place of Hibernate's own. */
  void remove(Object entity, Runnable callbacks) {
    List<DeleteEventListener> listeners =
        Listeners.unlessPlain(session.getFactory(), EventType.DELETE);
    EntityEntry entry = session.getPersistenceContextInternal().getEntry(entity);
    if (listeners.isEmpty() || entry == null) {
      callbacks.run();
      return;
    }
    AtomicBoolean hasRun = new AtomicBoolean();
    Entries.withLookOfRemoved(
        entry,
        lookRemoved -> {
          DeleteEvent event =
              new DeleteEvent(entity, session) {
                @Override
                @CalledByHibernate
                public Object getObject() {
                  if (STACK.getCallerClass() == DefaultDeleteEventListener.class
                      && !hasRun.getAndSet(true)) {
                    callbacks.run();
                    lookRemoved.run();
                  }
                  return entity;
                }
              };
          listeners.forEach(listener -> listener.onDelete(event));
        });
    if (!hasRun.get()) {
      throw new GraphException(
          "A delete listener of the application's has kept the %s with id %s from being deleted, as a soft delete does. Use em.remove for such rows, or map them with @SoftDelete or @SQLDelete."
              .formatted(entity.getClass().getSimpleName(), entry.getId()));
    }
  }
}
