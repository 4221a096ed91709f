package org.testgraph.internal.host;

import java.lang.reflect.Field;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Reads the fields of a test. */
public final class TestFields {
  private TestFields() {}

  /**
   * The values of the wanted fields, with those of a subclass first. A field that is null or cannot
   * be made accessible is left out.
   *
   * @param test a test instance, or a test class if only static fields are wanted
   */
  public static List<Object> valuesOf(Object test, Predicate<Field> wanted) {
    Class<?> testClass = test instanceof Class<?> given ? given : test.getClass();
    return Stream.<Class<?>>iterate(testClass, Objects::nonNull, Class::getSuperclass)
        .flatMap(type -> Stream.of(type.getDeclaredFields()))
        .filter(field -> wanted.test(field) && field.trySetAccessible())
        .flatMap(field -> read(field, test).stream())
        .toList();
  }

  private static Optional<Object> read(Field field, Object test) {
    try {
      return Optional.ofNullable(field.get(test));
    } catch (IllegalAccessException e) {
      throw new LinkageError("Cannot read " + field, e);
    }
  }
}
