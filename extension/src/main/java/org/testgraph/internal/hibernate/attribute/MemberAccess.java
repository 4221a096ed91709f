package org.testgraph.internal.hibernate.attribute;

import static java.util.Objects.requireNonNull;

import jakarta.persistence.PersistenceException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Constructors;
import org.testgraph.internal.attribute.RecordCopier;

/**
 * The field, or the getter and setter, of one attribute. In an enhanced class it goes through the
 * methods that load lazily and track changes, which reflection would pass by.
 *
 * @param getter null for field access
 * @param reader what reads the attribute, loading it if need be
 */
public record MemberAccess(
    @Nullable Field field,
    @Nullable Method getter,
    @Nullable Method reader,
    @Nullable Method writer) {

  /** Returns null if the class has no such member. */
  public static @Nullable MemberAccess of(Class<?> type, String name, boolean byField) {
    Field field =
        hierarchy(type)
            .flatMap(each -> Stream.of(each.getDeclaredFields()))
            .filter(each -> each.getName().equals(name) && !Modifier.isStatic(each.getModifiers()))
            .findFirst()
            .orElse(null);
    Method getter = method(type, List::isEmpty, "get" + name, "is" + name);
    Predicate<List<Class<?>>> oneParameter = parameters -> parameters.size() == 1;
    if (field != null && (byField || getter == null || type.isRecord())) {
      field.setAccessible(true);
      Method reader = method(field.getDeclaringClass(), List::isEmpty, "$$_hibernate_read_" + name);
      Method writer = method(field.getDeclaringClass(), oneParameter, "$$_hibernate_write_" + name);
      return new MemberAccess(field, /* getter= */ null, reader, writer);
    }
    if (getter == null) {
      return null;
    }
    Method exact = method(type, List.of(getter.getReturnType())::equals, "set" + name);
    Method setter = exact != null ? exact : method(type, oneParameter, "set" + name);
    return new MemberAccess(/* field= */ null, getter, /* reader= */ getter, setter);
  }

  private static Stream<Class<?>> hierarchy(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getSuperclass);
  }

  private static @Nullable Method method(
      Class<?> type, Predicate<List<Class<?>>> parameters, String... names) {
    Method found =
        hierarchy(type)
            .flatMap(each -> Stream.of(each.getDeclaredMethods()))
            .filter(each -> !each.isBridge() && !Modifier.isStatic(each.getModifiers()))
            .filter(each -> parameters.test(List.of(each.getParameterTypes())))
            .filter(each -> Stream.of(names).anyMatch(name -> isNamed(each, name)))
            .findFirst()
            .orElse(null);
    if (found != null) {
      found.setAccessible(true);
    }
    return found;
  }

  /** A bean's accessor has the first letter of its attribute in either case. */
  private static boolean isNamed(Method method, String name) {
    int rest = name.startsWith("is") ? 3 : 4;
    return method.getName().equalsIgnoreCase(name)
        && method.getName().substring(rest).equals(name.substring(rest));
  }

  public AnnotatedElement member() {
    return field != null ? field : requireNonNull(getter);
  }

  public Class<?> type() {
    return field != null ? field.getType() : requireNonNull(getter).getReturnType();
  }

  public boolean isGeneric() {
    return (field != null ? field.getGenericType() : requireNonNull(getter).getGenericReturnType())
        instanceof TypeVariable<?>;
  }

  /** Reads an attribute that is known to be loaded. */
  public @Nullable Object peek(Object site) {
    try {
      return field != null ? field.get(site) : requireNonNull(getter).invoke(site);
    } catch (ReflectiveOperationException failure) {
      throw unwrapped(failure);
    }
  }

  @Nullable Object read(Object site) {
    try {
      return reader == null ? peek(site) : reader.invoke(site);
    } catch (ReflectiveOperationException failure) {
      throw unwrapped(failure);
    }
  }

  public void write(Object site, @Nullable Object value) {
    try {
      if (writer != null) {
        writer.invoke(site, value);
      } else {
        requireNonNull(field, "a setter").set(site, value);
      }
    } catch (ReflectiveOperationException failure) {
      throw unwrapped(failure);
    }
  }

  /** Makes an instance with the class's constructor, even a private one. */
  public static Object construct(Class<?> type) {
    if (type.isRecord()) {
      return RecordCopier.with(type, null, Map.of());
    }
    try {
      return Constructors.of(type).newInstance();
    } catch (ReflectiveOperationException failure) {
      throw unwrapped(failure);
    }
  }

  private static RuntimeException unwrapped(ReflectiveOperationException failure) {
    if (failure.getCause() instanceof Error own) {
      throw own;
    }
    return failure.getCause() instanceof RuntimeException own
        ? own
        : new PersistenceException(failure);
  }
}
