package org.testgraph.internal.create.value;

import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KCallable;
import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KParameter;
import kotlin.reflect.full.KClasses;
import kotlin.reflect.jvm.KCallablesJvm;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;

/** The one class that uses {@code kotlin-reflect}, and so is loaded only where that jar is. */
final class KotlinClasses {
  private KotlinClasses() {}

  /** A parameter of a primary constructor that has no default. */
  record Needed(String name, Type type, boolean isNullable) {}

  /** A primary constructor, which is called with just the {@code needed} arguments. */
  record Primary(List<Needed> needed, ArgumentSearch.Maker maker) {}

  /**
   * Properties with {@code lateinit} count too. A type that comes from Java, or is a variable, may
   * be null.
   */
  static Set<String> nonNullProperties(Class<?> type) {
    return KClasses.getMemberProperties(JvmClassMappingKt.getKotlinClass(type)).stream()
        .filter(each -> !each.getReturnType().isMarkedNullable())
        .filter(each -> !each.getReturnType().toString().endsWith("!"))
        .filter(each -> each.getReturnType().getClassifier() instanceof KClass)
        .map(KCallable::getName)
        .collect(Collectors.toUnmodifiableSet());
  }

  /** Empty unless the class has a primary constructor that needs arguments. */
  static Optional<Primary> primaryConstructor(Class<?> type) {
    KFunction<?> constructor =
        KClasses.getPrimaryConstructor(JvmClassMappingKt.getKotlinClass(type));
    List<KParameter> needed =
        constructor == null
            ? List.of()
            : constructor.getParameters().stream()
                .filter(each -> !each.isOptional() && !each.isVararg())
                .toList();
    if (constructor == null || needed.isEmpty()) {
      return Optional.empty();
    }
    KCallablesJvm.setAccessible(constructor, true);
    List<Needed> described = new ArrayList<>();
    for (KParameter each : needed) {
      Type declared = ReflectJvmMapping.getJavaType(each.getType());
      described.add(
          new Needed(String.valueOf(each.getName()), declared, each.getType().isMarkedNullable()));
    }
    ArgumentSearch.Maker maker =
        arguments -> {
          Map<KParameter, @Nullable Object> named = new HashMap<>();
          IntStream.range(0, arguments.length).forEach(i -> named.put(needed.get(i), arguments[i]));
          return constructor.callBy(named);
        };
    return Optional.of(new Primary(described, maker));
  }
}
