package org.testgraph.internal.create.value;

import static java.util.Objects.requireNonNull;

import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.model.Annotations;

/** Finds by reflection what a class offers to make its instances. */
final class Makers {
  private static final int MOST = 6;

  private Makers() {}

  /**
   * A class's factory methods and constructors, the likeliest first. A bean starts with the
   * constructor without parameters, and any other class ends with that.
   */
  static List<Executable> of(Class<?> type, boolean mayBeBean) {
    if (type.isRecord()) {
      return List.of(RecordCopier.canonical(type));
    }
    Stream<Executable> factories =
        Stream.of(type.getDeclaredMethods())
            .filter(method -> Modifier.isStatic(method.getModifiers()))
            .filter(method -> type.isAssignableFrom(method.getReturnType()))
            .filter(method -> method.getName().matches("of|valueOf|from|fromString|parse"))
            .map(Executable.class::cast);
    Stream<Executable> constructors =
        Modifier.isAbstract(type.getModifiers())
            ? Stream.empty()
            : Stream.of(type.getDeclaredConstructors());
    return Stream.concat(factories, constructors)
        .filter(each -> !each.isSynthetic() && each.trySetAccessible())
        .sorted(
            Comparator.<Executable, Boolean>comparing(
                    each ->
                        each.getParameterCount() == 0
                            && !(mayBeBean && Modifier.isPublic(each.getModifiers())))
                .thenComparing(each -> Modifier.isPrivate(each.getModifiers()))
                .thenComparing(Executable::getParameterCount)
                .thenComparing(Executable::toString))
        .limit(MOST)
        .toList();
  }

  static @Nullable Object call(Executable maker, @Nullable Object[] arguments)
      throws ReflectiveOperationException {
    return maker instanceof Constructor<?> constructor
        ? constructor.newInstance(arguments)
        : ((Method) maker).invoke(null, arguments);
  }

  static List<String> parameterNames(Executable maker) {
    return Stream.of(maker.getParameters())
        .map(each -> each.isNamePresent() ? each.getName() : "value")
        .toList();
  }

  /** The fields of an instance, inherited ones too. */
  static List<Field> fields(Class<?> type) {
    return Stream.<Class<?>>iterate(
            type, each -> each != null && !each.getName().startsWith("java."), Class::getSuperclass)
        .flatMap(each -> Stream.of(each.getDeclaredFields()))
        .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
        .filter(field -> !field.getName().matches("(_persistence_|\\$\\$_hibernate_).*"))
        .filter(Field::trySetAccessible)
        .toList();
  }

  /** What a class's static final fields hold. */
  static List<Object> constants(Class<?> type) {
    List<Object> constants = new ArrayList<>();
    for (Field field :
        Stream.concat(Stream.of(type.getDeclaredFields()), Stream.of(type.getFields()))
            .distinct()
            .toList()) {
      try {
        if (Modifier.isStatic(field.getModifiers())
            && Modifier.isFinal(field.getModifiers())
            && field.trySetAccessible()) {
          Stream.ofNullable(field.get(null)).forEach(constants::add);
        }
      } catch (IllegalAccessException impossible) {
        throw new IllegalStateException(impossible);
      }
    }
    return constants;
  }

  /** The subclasses that a sealed class permits, or that it names for Jackson. */
  static List<Class<?>> subclasses(Class<?> type) {
    List<Class<?>> found =
        new ArrayList<>(type.isSealed() ? List.of(type.getPermittedSubclasses()) : List.of());
    for (Annotation each : type.getDeclaredAnnotations()) {
      if (each.annotationType().getSimpleName().equals("JsonSubTypes")
          && Annotations.member(each, "value") instanceof Annotation[] named) {
        for (Annotation subtype : named) {
          found.add((Class<?>) requireNonNull(Annotations.member(subtype, "value")));
        }
      }
    }
    return found.stream().filter(type::isAssignableFrom).distinct().limit(MOST).toList();
  }
}
