package org.testgraph.internal.hibernate.internals;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hibernate.event.service.spi.EventListenerGroup;

/** Changes the listeners of a factory that other threads may be using. */
public final class ListenerGroups {
  private ListenerGroups() {}

  private static <T> List<T> listenersOf(EventListenerGroup<T> group) {
    List<T> listeners = new ArrayList<>();
    group.listeners().forEach(listeners::add);
    return listeners;
  }

  /**
   * Replaces them all at once. Hibernate's own methods would leave the group empty for a moment, in
   * which another session's flush would write nothing.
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
