package org.testgraph.testing;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Stands in for the getters and setters that the test models leave out. A woven entity's own code
 * goes through generated methods, which load lazily and track changes, and so does this.
 */
public final class Attributes {
  private Attributes() {}

  public static Object get(Object given, String attribute) {
    Object entity = Provider.current().unproxy(given);
    try {
      Field field = field(entity, attribute);
      Method woven = woven(field, "_persistence_get_", "$$_hibernate_read_");
      return woven == null ? field.get(entity) : woven.invoke(entity);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(attribute, e);
    }
  }

  public static void set(Object given, String attribute, Object value) {
    Object entity = Provider.current().unproxy(given);
    try {
      Field field = field(entity, attribute);
      Method woven = woven(field, "_persistence_set_", "$$_hibernate_write_");
      if (woven == null) {
        field.set(entity, value);
      } else {
        woven.invoke(entity, value);
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(attribute, e);
    }
  }

  private static Field field(Object entity, String attribute) {
    Field field =
        Stream.<Class<?>>iterate(entity.getClass(), Objects::nonNull, Class::getSuperclass)
            .flatMap(type -> Stream.of(type.getDeclaredFields()))
            .filter(candidate -> candidate.getName().equals(attribute))
            .findFirst()
            .orElseThrow();
    field.setAccessible(true);
    return field;
  }

  private static Method woven(Field field, String... prefixes) {
    for (Method method : field.getDeclaringClass().getDeclaredMethods()) {
      if (Stream.of(prefixes)
          .anyMatch(prefix -> method.getName().equals(prefix + field.getName()))) {
        method.setAccessible(true);
        return method;
      }
    }
    return null;
  }
}
