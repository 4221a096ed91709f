package org.testgraph.internal.hibernate.write;

import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.attribute.MemberAccess;

/** Changes the listeners of a factory that other threads may be using. */
final class ListenerGroups {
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
  static <T> void replace(EventListenerGroup<T> group, UnaryOperator<List<T>> change) {
    MemberAccess array = MemberAccess.ofHibernate(group.getClass(), "listeners", true);
    MemberAccess list = MemberAccess.ofHibernate(group.getClass(), "listenersAsList", true);
    if (array == null || list == null) {
      throw new GraphException(
          "This version of Hibernate keeps its listeners where TestGraph cannot reach them. Use"
              + " Hibernate ORM 6.6 or 7, or a later TestGraph.");
    }
    synchronized (group) {
      List<T> listeners = List.copyOf(change.apply(listenersOf(group)));
      array.write(
          group,
          listeners.toArray(
              (Object[]) Array.newInstance(group.getEventType().baseListenerInterface(), 0)));
      list.write(group, listeners);
    }
  }
}
