package org.testgraph.internal.hibernate.internals;

import java.lang.reflect.Field;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields of Hibernate's that TestGraph reaches by reflection. The first call refuses a version
 * that lacks one.
 */
public enum PrivateField {
  NULLIFIABLE_KEYS("engine.internal.StatefulPersistenceContext.nullifiableEntityKeys"),
  LISTENER_ARRAY("event.service.internal.EventListenerGroupImpl.listeners"),
  LISTENER_LIST("event.service.internal.EventListenerGroupImpl.listenersAsList"),
  PRE_REMOVE_CALLBACKS("jpa.event.internal.CallbackRegistryImpl.preRemoves"),
  CALLBACK_METHOD("jpa.event.internal.ListenerCallback.callbackMethod"),
  FILTER_NAME("internal.FilterConfiguration.name", "mapping.FilterConfiguration.name"),
  BAG_MEMBERS("collection.spi.PersistentBag.bag"),
  LIST_MEMBERS("collection.spi.PersistentList.list"),
  SET_MEMBERS("collection.spi.PersistentSet.set"),
  MAP_ENTRIES("collection.spi.PersistentMap.map");

  private final String name;

  @SuppressWarnings("ImmutableEnumChecker") // only find makes the field accessible
  private final @Nullable Field field;

  /** {@code names} has the field's class and name in each version that is served. */
  PrivateField(String... names) {
    this.name = names[0];
    this.field = Stream.of(names).flatMap(each -> find(each).stream()).findFirst().orElse(null);
  }

  private static Optional<Field> find(String name) {
    int dot = name.lastIndexOf('.');
    try {
      Field field =
          Class.forName(
                  "org.hibernate." + name.substring(0, dot),
                  false,
                  PrivateField.class.getClassLoader())
              .getDeclaredField(name.substring(dot + 1));
      return Optional.of(field).filter(Field::trySetAccessible);
    } catch (ReflectiveOperationException | LinkageError absent) {
      return Optional.empty();
    }
  }

  public static Optional<String> firstMissing() {
    return Stream.of(values())
        .filter(each -> each.field == null)
        .map(each -> "org.hibernate." + each.name)
        .findFirst();
  }

  /** Whether the object is of the class that has this field. */
  public boolean isIn(Object object) {
    return field().getDeclaringClass().isInstance(object);
  }

  public @Nullable Object read(Object object) {
    try {
      return field().get(object);
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  public void write(Object object, Object value) {
    try {
      field().set(object, value);
    } catch (IllegalAccessException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  /**
   * A unit's start comes before the check, and takes this error for a version that is not served.
   */
  private Field field() {
    if (field == null) {
      throw new NoSuchFieldError(name);
    }
    return field;
  }
}
