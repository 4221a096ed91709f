package org.testgraph.internal.cdi;

import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.persistence.EntityManager;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;

/**
 * The application's own EntityManager beans. They are noted as they are discovered, because an
 * extension in an EAR's {@code lib} cannot look up those of its modules.
 */
final class Producers {
  /** A Jakarta EE 11 server adds beans for the units, which are no choice of the application's. */
  private static final List<String> SERVER_PACKAGES =
      List.of("org.glassfish.", "com.sun.enterprise.", "fish.payara.");

  private final Queue<Bean<?>> beans = new ConcurrentLinkedQueue<>();

  /** The unit name of the TestGraph qualifier, if that is among these. */
  static Optional<String> unitName(Set<Annotation> qualifiers) {
    return qualifiers.stream()
        .filter(TestGraph.class::isInstance)
        .map(qualifier -> ((TestGraph) qualifier).unitName())
        .findAny();
  }

  void note(Bean<?> bean) {
    String origin = bean.getBeanClass().getName();
    if (bean.getTypes().contains(EntityManager.class)
        && SERVER_PACKAGES.stream().noneMatch(origin::startsWith)
        && bean.getBeanClass() != EntityManager.class) {
      beans.add(bean);
    }
  }

  Set<String> unitNames() {
    return beans.stream()
        .flatMap(bean -> unitName(bean.getQualifiers()).stream())
        .collect(Collectors.toSet());
  }

  Optional<Bean<?>> qualified(String unitName, BeanManager manager, ClassLoader loader) {
    return resolve(TestGraph.Literal.of(unitName), manager, loader);
  }

  /** The producers that name no unit, in the order of preference. */
  List<Bean<?>> general(BeanManager manager, ClassLoader loader) {
    return Stream.of(TestGraph.Literal.INSTANCE, Default.Literal.INSTANCE)
        .flatMap(qualifier -> resolve(qualifier, manager, loader).stream())
        .toList();
  }

  private Optional<Bean<?>> resolve(Annotation qualifier, BeanManager manager, ClassLoader loader) {
    Set<Bean<?>> candidates =
        beans.stream()
            .filter(bean -> bean.getQualifiers().contains(qualifier))
            .collect(Collectors.toSet());
    if (candidates.size() > 1) {
      candidates.removeIf(bean -> !isVisible(bean.getBeanClass(), loader)); // another WAR's
    }
    try {
      return Optional.ofNullable(candidates.isEmpty() ? null : manager.resolve(candidates));
    } catch (AmbiguousResolutionException e) {
      throw new GraphException(
          "there are several EntityManager producers with the qualifier @%s, in %s. Keep one, or qualify just the one to use with @TestGraph."
              .formatted(
                  qualifier.annotationType().getSimpleName(),
                  candidates.stream()
                      .map(bean -> bean.getBeanClass().getName())
                      .sorted()
                      .toList()));
    }
  }

  private static boolean isVisible(Class<?> type, ClassLoader loader) {
    try {
      return Class.forName(type.getName(), false, loader) == type;
    } catch (ClassNotFoundException e) {
      return false;
    }
  }
}
