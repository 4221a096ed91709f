package org.testgraph.internal.hibernate.mapping;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.EventType;
import org.testgraph.internal.hibernate.internals.Callbacks;
import org.testgraph.internal.hibernate.internals.Callbacks.Moment;
import org.testgraph.internal.hibernate.internals.ListenerGroups;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.store.Listening;

/** Tells which writes the application, or a library such as Envers, would hear of. */
public final class Listeners implements Listening {
  /**
   * Hibernate's own listeners. They run callbacks, validate or evict, and each of these effects is
   * judged elsewhere.
   */
  private static final Pattern PLAIN =
      Pattern.compile(
          "org\\.hibernate\\.(event\\.internal\\.(Default\\w+|\\w+StandardImpl)|.*\\.BeanValidationEventListener|.*\\.CollectionCacheInvalidator)");

  /** An application can add a listener at any time, so only the verdict on a class is kept. */
  private static final ClassValue<Boolean> IS_PLAIN =
      new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
          return PLAIN.matcher(type.getName()).matches();
        }
      };

  private static final List<EventType<?>> DELETES =
      List.of(EventType.PRE_DELETE, EventType.POST_DELETE, EventType.POST_COMMIT_DELETE);
  private static final List<EventType<?>> UPDATES =
      List.of(
          EventType.FLUSH_ENTITY,
          EventType.PRE_UPDATE,
          EventType.POST_UPDATE,
          EventType.POST_COMMIT_UPDATE);
  private static final List<EventType<?>> COLLECTIONS =
      List.of(
          EventType.PRE_COLLECTION_REMOVE,
          EventType.POST_COLLECTION_REMOVE,
          EventType.PRE_COLLECTION_UPDATE,
          EventType.POST_COLLECTION_UPDATE,
          EventType.PRE_COLLECTION_RECREATE,
          EventType.POST_COLLECTION_RECREATE);

  private final Callbacks callbacks;
  public final boolean hearPersistCalls;
  public final boolean hearInsertedRows;
  private final boolean hearRemoveCalls;
  private final boolean hearDeletedRows;
  final boolean hearDeletes;
  final boolean hearUpdates;
  public final boolean hearCollections;

  Listeners(EventSource session) {
    callbacks = new Callbacks(session.getFactory());
    boolean intercepted =
        !session
            .getInterceptor()
            .getClass()
            .getName()
            .equals("org.hibernate.internal.EmptyInterceptor");
    hearRemoveCalls = hear(session.getFactory(), List.of(EventType.DELETE));
    hearDeletedRows = hear(session.getFactory(), DELETES);
    hearPersistCalls = hear(session.getFactory(), List.of(EventType.PERSIST));
    hearInsertedRows = hear(session.getFactory(), List.of(EventType.POST_INSERT));
    hearCollections = intercepted || hear(session.getFactory(), COLLECTIONS);
    // A delete or an update may take any row out of a collection, which a collection listener
    // hears.
    hearDeletes = hearCollections || hearRemoveCalls || hearDeletedRows;
    hearUpdates = hearCollections || hear(session.getFactory(), UPDATES);
  }

  boolean hasCallback(EntityType type, Moment... events) {
    return Stream.of(events).anyMatch(event -> callbacks.has(type.javaType(), event));
  }

  @Override
  public boolean hasPreRemove(EntityType type) {
    return hearRemoveCalls || callbacks.hasOwnPreRemove(type.javaType());
  }

  @Override
  public boolean hasPreUpdate(EntityType type) {
    return hasCallback(type, Moment.PRE_UPDATE);
  }

  @Override
  public boolean isReadAfterDelete(EntityType type) {
    return hearDeletedRows || hasCallback(type, Moment.POST_REMOVE);
  }

  @Override
  public boolean hasPrePersist(EntityType type) {
    return type.has(Trait.PERSIST_CALLBACKS) || hearPersistCalls;
  }

  /** Whether code of the application's runs after an insert, and may look for the row. */
  public boolean hasPostPersist(EntityType type) {
    return hearInsertedRows || hasCallback(type, Moment.POST_PERSIST);
  }

  private static boolean hear(SessionFactoryImplementor factory, List<EventType<?>> events) {
    for (EventType<?> event : events) {
      if (has(factory, event, listener -> !IS_PLAIN.get(listener.getClass()))) {
        return true;
      }
    }
    return false;
  }

  /**
   * All listeners of the event in their order, if any of them is the application's; otherwise an
   * empty list.
   */
  @SuppressWarnings("unchecked") // a wrapper has listeners of its own group
  public static <T> List<T> unlessPlain(SessionFactoryImplementor factory, EventType<T> event) {
    List<T> all = new ArrayList<>();
    if (hear(factory, List.of(event))) {
      for (T listener : ListenerGroups.of(factory, event).listeners()) {
        List<?> own =
            listener instanceof ListenerWrapper wrapper ? wrapper.wrapped() : List.of(listener);
        own.forEach(each -> all.add((T) each));
      }
    }
    return all;
  }

  static boolean validate(SessionFactoryImplementor factory) {
    return has(
        factory,
        EventType.PRE_UPDATE,
        listener -> listener.getClass().getSimpleName().equals("BeanValidationEventListener"));
  }

  private static boolean has(
      SessionFactoryImplementor factory, EventType<?> event, Predicate<Object> test) {
    return has(ListenerGroups.of(factory, event).listeners(), test);
  }

  private static boolean has(Iterable<?> listeners, Predicate<Object> test) {
    for (Object listener : listeners) {
      if (listener instanceof ListenerWrapper wrapper
          ? has(wrapper.wrapped(), test)
          : test.test(listener)) {
        return true;
      }
    }
    return false;
  }
}
