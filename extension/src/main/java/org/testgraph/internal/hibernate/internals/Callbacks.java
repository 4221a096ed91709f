package org.testgraph.internal.hibernate.internals;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.Stream;
import org.hibernate.boot.Metadata;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.internal.util.collections.ReadOnlyMap;
import org.hibernate.jpa.event.spi.CallbackRegistry;
import org.hibernate.jpa.event.spi.CallbackType;
import org.hibernate.mapping.PersistentClass;
import org.testgraph.HibernatePreRemoveHook;

/** The JPA callbacks of a unit's entities. */
public record Callbacks(SessionFactoryImplementor factory) {
  /** When a callback runs. */
  public enum Moment {
    PRE_PERSIST,
    POST_PERSIST,
    PRE_UPDATE,
    POST_UPDATE,
    PRE_REMOVE,
    POST_REMOVE
  }

  private CallbackRegistry registry() {
    return factory.getEventEngine().getCallbackRegistry();
  }

  public boolean has(Class<?> entity, Moment moment) {
    return registry().hasRegisteredCallbacks(entity, CallbackType.valueOf(moment.name()));
  }

  public void runPrePersist(Object entity) {
    registry().preCreate(entity);
  }

  public void runPreRemove(Object entity) {
    registry().preRemove(entity);
  }

  /** Whether the entity has a PreRemove callback that is not TestGraph's hook. */
  public boolean hasOwnPreRemove(Class<?> entity) {
    return !Stream.of(preRemoves(entity)).allMatch(Callbacks::isHook);
  }

  /**
   * Moves the hook behind the other callbacks, so that it plans with what they have changed. Tells
   * whether any entity has the hook.
   */
  public boolean putHookLast(Metadata metadata) {
    boolean hooked = false;
    for (PersistentClass entity : metadata.getEntityBindings()) {
      Object[] callbacks =
          entity.getClassName() == null ? new Object[0] : preRemoves(entity.getMappedClass());
      if (Stream.of(callbacks).anyMatch(Callbacks::isHook)) {
        Arrays.sort(callbacks, Comparator.comparing(Callbacks::isHook));
        hooked = true;
      }
    }
    return hooked;
  }

  @SuppressWarnings("unchecked") // the map goes by the entity's class
  private Object[] preRemoves(Class<?> entity) {
    return has(entity, Moment.PRE_REMOVE)
        ? ((ReadOnlyMap<Class<?>, Object[]>)
                requireNonNull(PrivateField.PRE_REMOVE_CALLBACKS.read(registry())))
            .get(entity)
        : new Object[0];
  }

  private static boolean isHook(Object callback) {
    return PrivateField.CALLBACK_METHOD.isIn(callback)
        && PrivateField.CALLBACK_METHOD.read(callback) instanceof Method method
        && method.getDeclaringClass() == HibernatePreRemoveHook.class;
  }
}
