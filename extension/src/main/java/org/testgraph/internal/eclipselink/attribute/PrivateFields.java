package org.testgraph.internal.eclipselink.attribute;

import static java.util.Objects.requireNonNull;

import java.lang.reflect.Field;
import java.util.List;
import org.eclipse.persistence.descriptors.DescriptorEventManager;
import org.eclipse.persistence.internal.indirection.UnitOfWorkValueHolder;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.mappings.OneToOneMapping;

/** The fields of EclipseLink's that it offers no method for. */
public final class PrivateFields {
  public static final Field WRAPPED_VALUE_HOLDER =
      field(UnitOfWorkValueHolder.class, "wrappedValueHolder");
  static final Field UPDATABLE_FIELDS = field(OneToOneMapping.class, "updatableFields");

  public static final Field IDENTITY_MAP_ACCESSOR =
      field(AbstractSession.class, "identityMapAccessor");

  public static final Field DELETED_OBJECTS = field(UnitOfWorkImpl.class, "deletedObjects");

  public static final Field INTERNAL_LISTENERS =
      field(DescriptorEventManager.class, "internalListeners");

  private PrivateFields() {}

  /** The listeners that EclipseLink calls after all of the application's. */
  public static List<?> lastListeners(DescriptorEventManager events) {
    try {
      return INTERNAL_LISTENERS.get(events) instanceof List<?> listeners ? listeners : List.of();
    } catch (IllegalAccessException e) {
      throw unsupported(e);
    }
  }

  private static Field field(Class<?> type, String name) {
    try {
      Field field = type.getDeclaredField(name);
      field.setAccessible(true);
      return field;
    } catch (NoSuchFieldException e) {
      throw unsupported(e);
    }
  }

  static Object get(Field field, Object target) {
    try {
      return requireNonNull(field.get(target));
    } catch (IllegalAccessException e) {
      throw unsupported(e);
    }
  }

  public static void set(Field field, Object target, Object value) {
    try {
      field.set(target, value);
    } catch (IllegalAccessException e) {
      throw unsupported(e);
    }
  }

  static IllegalStateException unsupported(ReflectiveOperationException cause) {
    return new IllegalStateException(
        "TestGraph does not support this version of EclipseLink. Use 4.0 or 5.0.", cause);
  }
}
