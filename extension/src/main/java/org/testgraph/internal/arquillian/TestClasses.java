package org.testgraph.internal.arquillian;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.Objects;
import java.util.stream.Stream;
import org.testgraph.TestGraph;
import org.testgraph.junit.RestoreDatabase;

/** Reads what a test class asks for. */
final class TestClasses {
  private TestClasses() {}

  /**
   * Whether the class or a nested class has {@code @RestoreDatabase}, directly or as a
   * meta-annotation.
   */
  static boolean restoresDatabase(Class<?> test) {
    return withNested(test)
        .flatMap(type -> Stream.of(type.getAnnotations()))
        .map(Annotation::annotationType)
        .anyMatch(
            type ->
                type == RestoreDatabase.class || type.isAnnotationPresent(RestoreDatabase.class));
  }

  /**
   * Whether a field or a parameter has {@code @TestGraph}, in the class, its nested classes or
   * their supertypes.
   */
  static boolean injectsTestGraph(Class<?> test) {
    // ShrinkWrap deploys the nested classes, such as JUnit's @Nested ones, with the outer one.
    return withNested(test)
        .flatMap(TestClasses::withSupertypes)
        .flatMap(TestClasses::injectionPoints)
        .anyMatch(point -> point.isAnnotationPresent(TestGraph.class));
  }

  private static Stream<Class<?>> withNested(Class<?> type) {
    return Stream.concat(
        Stream.of(type), Stream.of(type.getDeclaredClasses()).flatMap(TestClasses::withNested));
  }

  private static Stream<Class<?>> withSupertypes(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(Stream.<Class<?>>of(type.getSuperclass()), Stream.of(type.getInterfaces()));
    return Stream.concat(
        Stream.of(type), parents.filter(Objects::nonNull).flatMap(TestClasses::withSupertypes));
  }

  private static Stream<AnnotatedElement> injectionPoints(Class<?> type) {
    return Stream.concat(
        Stream.of(type.getDeclaredFields()),
        Stream.concat(
                Stream.of(type.getDeclaredMethods()), Stream.of(type.getDeclaredConstructors()))
            .flatMap(method -> Stream.of(method.getParameters())));
  }
}
