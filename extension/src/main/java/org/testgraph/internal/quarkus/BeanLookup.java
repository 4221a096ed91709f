package org.testgraph.internal.quarkus;

import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.GraphException;
import org.testgraph.internal.cdi.bean.BeanInstances;

/**
 * Finds the beans of one type by their qualifiers, and remembers their instances for later
 * disposal.
 */
final class BeanLookup<T> {
  private final BeanManager beans;
  private final Type type;
  private final String typeName;
  private final BeanInstances instances = new BeanInstances();

  BeanLookup(BeanManager beans, Type type, String typeName) {
    this.beans = beans;
    this.type = type;
    this.typeName = typeName;
  }

  Stream<Bean<?>> all() {
    return beans.getBeans(type, Any.Literal.INSTANCE).stream();
  }

  /**
   * The bean whose {@code @TestGraph} has exactly this unit name. CDI does not compare the name,
   * because it is non-binding on Quarkus.
   */
  Optional<T> qualified(String unitName) {
    return find(qualifiers -> Qualifiers.testGraphUnit(qualifiers).equals(Optional.of(unitName)));
  }

  @SuppressWarnings("unchecked") // the bean has that type
  Optional<T> find(Predicate<Set<Annotation>> qualifiers) {
    Set<Bean<?>> candidates =
        all().filter(bean -> qualifiers.test(bean.getQualifiers())).collect(Collectors.toSet());
    if (candidates.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of((T) instances.get(resolve(candidates), type, beans));
  }

  private Bean<?> resolve(Set<Bean<?>> candidates) {
    try {
      return beans.resolve(candidates);
    } catch (AmbiguousResolutionException several) {
      Stream<String> origins = candidates.stream().map(bean -> bean.getBeanClass().getName());
      throw new GraphException(
          "There are several %s beans with the same qualifier, in %s. Keep one, or make one an alternative."
              .formatted(typeName, origins.distinct().sorted().collect(Collectors.joining(", "))));
    }
  }

  /** Destroys the dependent instances. */
  void release() {
    instances.release();
  }
}
