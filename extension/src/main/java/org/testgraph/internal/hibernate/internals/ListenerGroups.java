package org.testgraph.internal.hibernate.internals;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.hibernate.event.spi.EventType;

/** Finds and changes the listeners of a factory that other threads may be using. */
public final class ListenerGroups {
  private ListenerGroups() {}

  public static <T> EventListenerGroup<T> of(SessionFactoryImplementor factory, EventType<T> type) {
    return factory.getEventEngine().getListenerRegistry().getEventListenerGroup(type);
  }

  public static <T> List<T> listenersOf(EventListenerGroup<T> group) {
    List<T> listeners = new ArrayList<>();
    group.listeners().forEach(listeners::add);
    return listeners;
  }

  /**
   * Replaces all listeners at once. Hibernate's own methods would leave the group empty for a
   * moment, in which another session's flush would write nothing.
   */
  public static <T> void replace(EventListenerGroup<T> group, UnaryOperator<List<T>> change) {
    synchronized (group) {
      List<T> listeners = List.copyOf(change.apply(listenersOf(group)));
      PrivateField.LISTENER_ARRAY.write(
          group,
          listeners.toArray(
              (Object[]) Array.newInstance(group.getEventType().baseListenerInterface(), 0)));
      PrivateField.LISTENER_LIST.write(group, listeners);
    }
  }
}
