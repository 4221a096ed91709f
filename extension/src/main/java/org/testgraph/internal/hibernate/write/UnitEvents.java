package org.testgraph.internal.hibernate.write;

import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.hibernate.boot.Metadata;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.DeleteEventListener;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.EventType;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.mapping.RemoveCallbackOrder;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.hibernate.state.CurrentDelete;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.store.RemoveHook;
import org.testgraph.internal.store.Store;

/** TestGraph's part in one factory. It lives in that factory's listeners, and so goes with it. */
public final class UnitEvents {
  private final Supplier<UnitMapping> reader;
  private volatile @Nullable UnitMapping mapping;

  /** A session holds its own steering, as one of its listeners. */
  private final Map<EventSource, WeakReference<Steering>> sessions =
      Collections.synchronizedMap(new WeakHashMap<>());

  private UnitEvents(SessionFactoryImplementor factory, Metadata metadata) {
    this.reader = () -> UnitMapping.read(factory, metadata);
  }

  /** The listeners only pass events on, until TestGraph or its hook is used in a session. */
  public static void install(SessionFactoryImplementor factory, Metadata metadata) {
    UnitEvents unit = new UnitEvents(factory, metadata);
    RemoveCallbackOrder.putHookLast(factory, metadata);
    EventListenerRegistry registry = factory.getEventEngine().getListenerRegistry();
    wrap(
        registry.getEventListenerGroup(EventType.DELETE),
        listeners -> new DeleteListener(unit, listeners));
    wrap(
        registry.getEventListenerGroup(EventType.FLUSH),
        listeners -> new FlushListener(unit, listeners));
    registry
        .getEventListenerGroup(EventType.AUTO_FLUSH)
        .prependListener(event -> unit.find(event.getSession()).ifPresent(Steering::beforeQuery));
    registry
        .getEventListenerGroup(EventType.PERSIST_ONFLUSH)
        .prependListener(new CascadeListener(unit));
  }

  private static <T> void wrap(EventListenerGroup<T> group, Function<List<T>, T> wrapper) {
    List<T> listeners = listenersOf(group);
    group.clearListeners();
    group.appendListener(wrapper.apply(listeners));
  }

  private static <T> List<T> listenersOf(EventListenerGroup<T> group) {
    List<T> listeners = new ArrayList<>();
    group.listeners().forEach(listeners::add);
    return listeners;
  }

  public static UnitEvents of(SessionFactoryImplementor factory) {
    EventListenerRegistry registry = factory.getEventEngine().getListenerRegistry();
    if (hasOwnFlushListener(registry)) {
      for (DeleteEventListener each :
          registry.getEventListenerGroup(EventType.DELETE).listeners()) {
        if (each instanceof DeleteListener own) {
          return own.unit();
        }
      }
    }
    throw new GraphException(
        "TestGraph's listeners are not in the unit '%s'. Put the testgraph jar where Hibernate finds it when the unit starts, and add delete and flush listeners of your own beside the others, not in their place."
            .formatted(UnitMapping.nameOf(factory)));
  }

  private static boolean hasOwnFlushListener(EventListenerRegistry registry) {
    for (Object each : registry.getEventListenerGroup(EventType.FLUSH).listeners()) {
      if (each instanceof FlushListener) {
        return true;
      }
    }
    return false;
  }

  public UnitMapping mapping() {
    UnitMapping known = mapping;
    if (known != null) {
      return known;
    }
    synchronized (this) {
      if (mapping == null) {
        mapping = reader.get();
      }
      return mapping;
    }
  }

  public Store open(EventSource session, Journal journal, Runnable beforeWrite) {
    return steering(session).open(journal, beforeWrite);
  }

  /** Called for an entity with the hook. It does nothing in a removal that a plan has seen to. */
  public static void beforeRemove(Object entity, Supplier<RemoveHook> hook) {
    EventSource session = CurrentDelete.session();
    if (session != null) {
      of(session.getFactory()).steering(session).beforeRemove(entity, hook);
    }
  }

  Optional<Steering> find(EventSource session) {
    return mapping == null
        ? Optional.empty()
        : Optional.ofNullable(sessions.get(session)).map(WeakReference::get);
  }

  private Steering steering(EventSource session) {
    return find(session)
        .orElseGet(
            () -> {
              Steering steering = new Steering(mapping(), session);
              sessions.put(session, new WeakReference<>(steering));
              return steering;
            });
  }
}
