package org.testgraph.internal.create.value;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Limits;
import org.testgraph.internal.model.table.SqlType;

/** Makes the arrays, collections and maps that are stored in one column. */
public final class Containers {
  private static final List<Supplier<Object>> KINDS =
      List.of(
          ArrayList::new,
          LinkedHashSet::new,
          LinkedHashMap::new,
          Properties::new,
          TreeSet::new,
          TreeMap::new,
          ArrayDeque::new,
          ConcurrentHashMap::new);

  private Containers() {}

  public static boolean isOne(Class<?> type) {
    return type.isArray()
        || ((Map.class.isAssignableFrom(type) || Collection.class.isAssignableFrom(type))
            && (type == EnumSet.class || kindOf(type).isPresent()));
  }

  private static Optional<Object> kindOf(Class<?> type) {
    return KINDS.stream().map(Supplier::get).filter(type::isInstance).findFirst();
  }

  public static Object empty(Attribute attribute) {
    return of(attribute, List.of(), List.of());
  }

  /**
   * Containers with as few members as they may have, and at least {@code least}. {@code values}
   * gives the values of a part.
   */
  static Stream<Domain> filled(
      Attribute attribute, int least, Function<Attribute, @Nullable Domain> values) {
    int size = Math.max(least, attribute.annotations().minSize());
    SqlType column = attribute.limits().type();
    Limits limits = Limits.none(true).typed(column.isJson() ? SqlType.UNKNOWN : column);
    Annotations ofMember = attribute.annotations().elements().declaredAs(memberType(attribute));
    Domain members = values.apply(attribute.part(attribute.name(), limits, ofMember));
    Domain keys =
        Map.class.isAssignableFrom(attribute.javaType())
            ? values.apply(
                attribute.part(
                    "key",
                    Limits.none(true),
                    Annotations.none().declaredAs(arguments(attribute).get(0))))
            : members;
    if (members == null || keys == null) {
      return Stream.empty();
    }
    LongFunction<Object> containers =
        index -> of(attribute, run(keys, 0, size), run(members, index, size));
    return Stream.of(new Domain(members.size(), containers, members.isChoice()));
  }

  private static List<Object> run(Domain domain, long first, int size) {
    return LongStream.range(first, first + size).mapToObj(domain::at).toList();
  }

  private static Type memberType(Attribute attribute) {
    List<Type> arguments = arguments(attribute);
    return attribute.javaType().isArray()
        ? attribute.javaType().getComponentType()
        : arguments.get(arguments.size() - 1);
  }

  private static List<Type> arguments(Attribute attribute) {
    return attribute.annotations().type() instanceof ParameterizedType generic
        ? List.of(generic.getActualTypeArguments())
        : List.of(String.class);
  }

  @SuppressWarnings("unchecked") // the members were made for the declared arguments
  private static Object of(Attribute attribute, List<Object> keys, List<Object> members) {
    Class<?> type = attribute.javaType();
    if (type.isArray()) {
      Object array = java.lang.reflect.Array.newInstance(type.getComponentType(), members.size());
      IntStream.range(0, members.size())
          .forEach(i -> java.lang.reflect.Array.set(array, i, members.get(i)));
      return array;
    }
    Object container = kindOf(type).orElseGet(() -> noConstants((Class<?>) memberType(attribute)));
    if (container instanceof Map<?, ?> map) {
      IntStream.range(0, members.size())
          .forEach(i -> ((Map<Object, Object>) map).put(keys.get(i), members.get(i)));
    } else {
      ((Collection<Object>) container).addAll(members);
    }
    return container;
  }

  @SuppressWarnings("unchecked") // an EnumSet is declared with an enum
  private static <E extends Enum<E>> Object noConstants(Class<?> type) {
    return EnumSet.noneOf((Class<E>) type);
  }
}
