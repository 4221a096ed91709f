package org.testgraph.internal.model.support;

import jakarta.persistence.Entity;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes the {@code withRecipe} and {@code withValue} calls that a message suggests, with dots
 * where a value belongs.
 */
public final class RecipeLine {
  private RecipeLine() {}

  /**
   * Writes the calls for the attributes to set, given by class and dotted name. An empty name means
   * the whole object.
   */
  public static String of(Map<Class<?>, List<String>> needs) {
    return needs.entrySet().stream()
        .map(need -> call(need.getKey(), need.getValue()))
        .collect(Collectors.joining("."));
  }

  /** Suggests {@code withValue} for an entity with an attribute that a test cannot assign. */
  private static String call(Class<?> type, List<String> attributes) {
    if (type.isAnnotationPresent(Entity.class)
        && !attributes.contains("")
        && !attributes.stream().allMatch(name -> canBeAssigned(type, name))) {
      return attributes.stream()
          .distinct()
          .map(
              name -> "withValue(%s.class, \"%s\", n -> ...)".formatted(type.getSimpleName(), name))
          .collect(Collectors.joining("."));
    }
    return "withRecipe(%s.class, n -> %s)".formatted(type.getSimpleName(), body(type, attributes));
  }

  private static boolean canBeAssigned(Class<?> type, String name) {
    boolean isConstructed =
        Stream.of(type.getDeclaredConstructors())
            .anyMatch(
                each ->
                    each.getParameterCount() == 0
                        && (each.getModifiers() & (Modifier.PRIVATE | Modifier.PROTECTED)) == 0);
    String first = name.replaceFirst("\\..*", "");
    return isConstructed
        && (method(type, "set", first, 1).isPresent()
            || Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass)
                .flatMap(each -> Stream.of(each.getDeclaredFields()))
                .anyMatch(
                    field ->
                        field.getName().equals(first)
                            && (field.getModifiers() & (Modifier.PRIVATE | Modifier.FINAL)) == 0));
  }

  private static String body(Class<?> type, List<String> attributes) {
    if (type.isRecord() || attributes.contains("")) {
      return "...";
    }
    return attributes.stream()
        .distinct()
        .map(name -> "it." + assignment(type, name) + "; ")
        .collect(
            Collectors.joining(
                "", "{ var it = new %s(); ".formatted(type.getSimpleName()), "return it; }"));
  }

  private static String assignment(Class<?> type, String name) {
    int dot = name.indexOf('.');
    if (dot < 0) {
      return method(type, "set", name, 1)
          .map(setter -> setter.getName() + "(...)")
          .orElse(name + " = ...");
    }
    String rest = name.substring(dot + 1);
    return method(type, "get", name.substring(0, dot), 0)
        .map(getter -> getter.getName() + "()." + assignment(getter.getReturnType(), rest))
        .orElse(name + " = ...");
  }

  private static Optional<Method> method(
      Class<?> type, String prefix, String name, int parameters) {
    return Stream.of(type.getMethods())
        .filter(
            each ->
                each.getName().equalsIgnoreCase(prefix + name)
                    && each.getParameterCount() == parameters)
        .findAny();
  }
}
