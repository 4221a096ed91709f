package org.testgraph.internal.hibernate.write;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.hibernate.SessionFactoryObserver;
import org.hibernate.boot.Metadata;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.hibernate.event.spi.EventEngine;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.EventType;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.hibernate.internals.Callbacks;
import org.testgraph.internal.hibernate.internals.ListenerGroups;
import org.testgraph.internal.hibernate.mapping.ListenerWrapper;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.hibernate.state.CurrentDelete;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.support.Switch;
import org.testgraph.internal.store.RemoveHook;
import org.testgraph.internal.store.Store;

/**
 * TestGraph's part in one factory, which holds it as an observer. The factory's listeners stay as
 * they are until the first call, unless an entity has the hook.
 */
public final class UnitEvents implements SessionFactoryObserver {
  private static final long serialVersionUID = 1L;
  private static final WeakIdentityMap<EventEngine, UnitEvents> UNITS = new WeakIdentityMap<>();

  private final transient Supplier<UnitMapping> reader;
  private transient volatile @Nullable UnitMapping mapping;

  /** A session holds its own steering, as one of its listeners. */
  private final transient WeakIdentityMap<EventSource, Steering> sessions = new WeakIdentityMap<>();

  private boolean listens;

  private UnitEvents(SessionFactoryImplementor factory, Metadata metadata) {
    this.reader = () -> UnitMapping.read(factory, metadata);
  }

  public static void register(SessionFactoryImplementor factory, Metadata metadata) {
    UnitEvents unit = new UnitEvents(factory, metadata);
    if (new Callbacks(factory).putHookLast(metadata)) {
      unit.listen(factory);
    }
    factory.addObserver(unit);
    UNITS.put(factory.getEventEngine(), unit);
  }

  public static UnitEvents of(SessionFactoryImplementor factory) {
    UnitEvents unit = UNITS.get(factory.getEventEngine());
    if (unit == null) {
      Switch.check(factory.getProperties().get(Switch.PROPERTY));
      throw new GraphException(
          "TestGraph's listeners are not in the unit '%s'. Put the testgraph jar where Hibernate finds it when the unit starts. A unit of Hibernate Reactive is not supported."
              .formatted(UnitMapping.nameOf(factory)));
    }
    if (!isWrapped(ListenerGroups.of(factory, EventType.DELETE))
        || !isWrapped(ListenerGroups.of(factory, EventType.FLUSH))) {
      unit.listen(factory);
    }
    return unit;
  }

  /** The listeners only pass events on, until TestGraph or its hook is used in a session. */
  private synchronized void listen(SessionFactoryImplementor factory) {
    if (!listens) {
      listens = true;
      prepend(
          ListenerGroups.of(factory, EventType.AUTO_FLUSH),
          event -> find(event.getSession()).ifPresent(Steering::beforeQuery));
      prepend(ListenerGroups.of(factory, EventType.PERSIST_ONFLUSH), new CascadeListener(this));
    }
    wrap(factory, EventType.DELETE, listeners -> new DeleteListener(this, listeners));
    wrap(factory, EventType.FLUSH, listeners -> new FlushListener(this, listeners));
  }

  private static <T> void wrap(
      SessionFactoryImplementor factory, EventType<T> type, Function<List<T>, T> wrapper) {
    EventListenerGroup<T> group = ListenerGroups.of(factory, type);
    if (group.isEmpty()) {
      throw new GraphException(
          "The unit '%s' has no %s listener. Add listeners of your own beside Hibernate's, not in their place."
              .formatted(UnitMapping.nameOf(factory), type));
    }

    if (!isWrapped(group)) {
      ListenerGroups.replace(group, listeners -> List.of(wrapper.apply(listeners)));
    }
  }

  private static <T> void prepend(EventListenerGroup<T> group, T first) {
    ListenerGroups.replace(
        group, others -> Stream.concat(Stream.of(first), others.stream()).toList());
  }

  private static boolean isWrapped(EventListenerGroup<?> group) {
    for (Object each : group.listeners()) {
      if (each instanceof ListenerWrapper) {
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
    return mapping == null ? Optional.empty() : Optional.ofNullable(sessions.get(session));
  }

  private Steering steering(EventSource session) {
    return find(session)
        .orElseGet(
            () -> {
              Steering steering = new Steering(mapping(), session);
              sessions.put(session, steering);
              return steering;
            });
  }
}
