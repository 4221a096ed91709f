package org.testgraph.internal.hibernate.mapping;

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
import org.testgraph.internal.hibernate.attribute.MemberAccess;

/**
 * Finds the hook among an entity's PreRemove callbacks, which Hibernate keeps in private fields.
 */
public final class RemoveCallbackOrder {
  private RemoveCallbackOrder() {}

  /**
   * Moves the hook behind the other callbacks, so that it plans with what they have changed. Tells
   * whether any entity has the hook.
   */
  public static boolean putHookLast(SessionFactoryImplementor factory, Metadata metadata) {
    boolean hooked = false;
    for (PersistentClass entity : metadata.getEntityBindings()) {
      Object[] callbacks =
          entity.getClassName() == null ? new Object[0] : of(factory, entity.getMappedClass());
      if (Stream.of(callbacks).anyMatch(RemoveCallbackOrder::isHook)) {
        Arrays.sort(callbacks, Comparator.comparing(RemoveCallbackOrder::isHook));
        hooked = true;
      }
    }
    return hooked;
  }

  static boolean hasOthers(SessionFactoryImplementor factory, Class<?> entity) {
    return !Stream.of(of(factory, entity)).allMatch(RemoveCallbackOrder::isHook);
  }

  @SuppressWarnings("unchecked") // the map goes by the entity's class
  private static Object[] of(SessionFactoryImplementor factory, Class<?> entity) {
    CallbackRegistry registry = factory.getEventEngine().getCallbackRegistry();
    if (!registry.hasRegisteredCallbacks(entity, CallbackType.PRE_REMOVE)) {
      return new Object[0];
    }
    MemberAccess field = MemberAccess.ofHibernate(registry.getClass(), "preRemoves", true);
    if (field == null || !(field.peek(registry) instanceof ReadOnlyMap<?, ?> byClass)) {
      throw new NoSuchFieldError("preRemoves");
    }
    return ((ReadOnlyMap<Class<?>, Object[]>) byClass).get(entity);
  }

  private static boolean isHook(Object callback) {
    MemberAccess field = MemberAccess.ofHibernate(callback.getClass(), "callbackMethod", true);
    return field != null
        && field.peek(callback) instanceof Method method
        && method.getDeclaringClass() == HibernatePreRemoveHook.class;
  }
}
