package org.testgraph.internal.hibernate;

import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;

/**
 * Checks a class of ours that Hibernate calls back against the types of Hibernate's that it
 * extends.
 */
final class Overrides {
  private Overrides() {}

  /**
   * The first method that Hibernate would no longer call, or that it has added and the class does
   * not implement.
   */
  static Optional<String> firstBroken(ClassLoader loader, String name, String library) {
    try {
      Class<?> own = Class.forName(name, false, loader);
      List<Method> inherited =
          supertypes(own)
              .filter(type -> type.getName().startsWith(library))
              .flatMap(type -> Stream.of(type.getDeclaredMethods()))
              .toList();
      Stream<String> lost =
          Stream.of(own.getDeclaredMethods())
              .filter(method -> !method.isBridge() && isMarked(method))
              .filter(mine -> inherited.stream().noneMatch(each -> isOverridden(own, mine, each)))
              .map(method -> own.getSimpleName() + "." + method.getName())
              .map("the method that %s overrides"::formatted);
      Stream<String> added =
          Stream.of(own.getMethods())
              .filter(method -> Modifier.isAbstract(method.getModifiers()))
              .map(method -> method.getDeclaringClass().getName() + "." + method.getName())
              .map("a default for %s"::formatted);
      return Stream.concat(lost, added).findFirst();
    } catch (ClassNotFoundException | LinkageError missing) {
      return Optional.of(String.valueOf(missing.getMessage()).replace('/', '.'));
    }
  }

  private static boolean isMarked(Method method) {
    return Stream.of(method.getDeclaredAnnotations())
        .anyMatch(
            each -> each.annotationType().getName().equals(CalledByHibernate.class.getName()));
  }

  /** The override of a generic method has the same descriptor in its bridge. */
  private static boolean isOverridden(Class<?> own, Method method, Method theirs) {
    String name = method.getName();
    return theirs.getName().equals(name)
        && Stream.of(own.getDeclaredMethods())
            .filter(each -> each.equals(method) || (each.isBridge() && each.getName().equals(name)))
            .filter(each -> each.getReturnType() == theirs.getReturnType())
            .anyMatch(each -> Arrays.equals(each.getParameterTypes(), theirs.getParameterTypes()));
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()))
        .flatMap(each -> Stream.concat(Stream.of(each), supertypes(each)));
  }
}
