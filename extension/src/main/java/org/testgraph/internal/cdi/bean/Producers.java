package org.testgraph.internal.cdi.bean;

import jakarta.enterprise.inject.AmbiguousResolutionException;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.annotation.Annotation;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;
import org.testgraph.internal.cdi.module.ClassLoaders;
import org.testgraph.internal.cdi.module.Locations;
import org.testgraph.internal.cdi.module.Modules;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.cdi.server.ContextReferences;

/**
 * The application's own beans of one type, which is EntityManager or EntityManagerFactory. The
 * beans are noted as CDI discovers them, because an extension in an EAR's {@code lib} cannot look
 * up the beans of the EAR's modules.
 */
public final class Producers {
  /**
   * The packages of the beans that a Jakarta EE 11 server adds for its units. Such beans are
   * ignored, because the application did not choose them.
   */
  private static final List<String> SERVER_PACKAGES =
      List.of("org.glassfish.", "com.sun.enterprise.", "fish.payara.", "org.jboss.as.jpa.");

  private final Class<?> type;
  private final Modules modules;
  private final Queue<Bean<?>> beans = new ConcurrentLinkedQueue<>();

  public Producers(Class<?> type, Modules modules) {
    this.type = type;
    this.modules = modules;
  }

  /** The unit name in the {@code @TestGraph} qualifier, if the set has that qualifier. */
  public static Optional<String> unitName(Set<Annotation> qualifiers) {
    return qualifiers.stream()
        .filter(TestGraph.class::isInstance)
        .map(qualifier -> ((TestGraph) qualifier).unitName())
        .findAny();
  }

  /**
   * Whether the bean is qualified with {@code @TestGraph} or {@code @Default}, under which the
   * extension looks for producers first.
   */
  public static boolean isForTestGraph(Bean<?> bean) {
    return unitName(bean.getQualifiers()).isPresent()
        || bean.getQualifiers().contains(Default.Literal.INSTANCE);
  }

  public void note(Bean<?> bean) {
    String origin = bean.getBeanClass().getName();
    if (bean.getTypes().contains(type)
        && SERVER_PACKAGES.stream().noneMatch(origin::startsWith)
        && bean.getBeanClass() != type) {
      beans.add(bean);
    }
  }

  public Set<String> unitNames() {
    return beans.stream()
        .flatMap(bean -> unitName(bean.getQualifiers()).stream())
        .collect(Collectors.toSet());
  }

  public boolean anyIsInOneOfSeveralWars() {
    return beans.stream()
        .anyMatch(bean -> modules.isInOneOfSeveralWars(Locations.of(bean.getBeanClass())));
  }

  public Optional<Bean<?>> qualified(Viewpoint from, BeanManager manager) {
    return resolve(TestGraph.Literal.of(from.unitName()), from, manager);
  }

  /** The producers that name no unit, in the order of preference. */
  public List<Bean<?>> general(Viewpoint from, BeanManager manager) {
    return Stream.of(TestGraph.Literal.INSTANCE, Default.Literal.INSTANCE)
        .flatMap(qualifier -> resolve(qualifier, from, manager).stream())
        .toList();
  }

  /** The producers that the module sees, whatever their qualifiers. */
  public List<Bean<?>> visible(Viewpoint from) {
    return beans.stream().filter(bean -> isVisible(bean, from.loader())).toList();
  }

  private Optional<Bean<?>> resolve(Annotation qualifier, Viewpoint from, BeanManager manager) {
    Set<Bean<?>> qualified =
        filter(Set.copyOf(beans), bean -> bean.getQualifiers().contains(qualifier));
    Set<Bean<?>> visible = filter(qualified, bean -> isVisible(bean, from.loader()));
    Set<Bean<?>> rivals = filter(visible, bean -> bringsRivalUnit(bean, from));
    Set<Bean<?>> candidates = filter(visible, bean -> !rivals.contains(bean));
    if (visible.isEmpty()) {
      candidates = borrowed(qualified, from);
    } else if (candidates.isEmpty() && from.unitName().isEmpty()) {
      requireOwnContext(from, rivals);
    }
    try {
      return Optional.ofNullable(candidates.isEmpty() ? null : manager.resolve(candidates));
    } catch (AmbiguousResolutionException e) {
      throw new GraphException(
          "there are several %s producers with the qualifier @%s, in %s. Keep one, or qualify just the one to use with @TestGraph."
              .formatted(
                  type.getSimpleName(),
                  qualifier.annotationType().getSimpleName(),
                  origins(candidates)));
    }
  }

  /** Whether a module sees the bean. Only a WAR hides its beans from other modules. */
  static boolean isVisible(Bean<?> bean, ClassLoader module) {
    return !Modules.isInWar(bean.getBeanClass()) || ClassLoaders.sees(module, bean.getBeanClass());
  }

  /**
   * Whether the producer is in another module, and each of the two modules declares a matching unit
   * of its own.
   */
  private boolean bringsRivalUnit(Bean<?> bean, Viewpoint from) {
    Viewpoint producers = viewpointOf(bean, from);
    return modules.moduleOf(bean.getBeanClass()) != null
        && from.hasOwnMatch()
        && producers.hasOwnMatch()
        && !producers.own().equals(from.own());
  }

  /**
   * Refuses an injection that could mean two units: CDI would inject the other module's
   * EntityManager, and JPA would inject the module's own. A class that declares a persistence
   * context has chosen its own module's unit.
   */
  private void requireOwnContext(Viewpoint from, Set<Bean<?>> rivals) {
    Class<?> asker = from.asker();
    if (asker == null || ContextReferences.declaredBy(asker).isEmpty()) {
      throw new GraphException(
          "its module has the persistence unit '%s', but also sees the %s producer in %s, whose module has other units. Choose one with @TestGraph(unitName = \"%1$s\")."
              .formatted(from.own().get(0).name(), type.getSimpleName(), origins(rivals)));
    }
  }

  /**
   * The producers in WARs that may serve a class outside any WAR. A producer is left out if it
   * would lead the class to another unit than the class has without that producer.
   */
  private Set<Bean<?>> borrowed(Set<Bean<?>> producers, Viewpoint from) {
    Class<?> asker = from.asker();
    if (asker != null && Modules.isInWar(asker)) {
      return Set.of();
    }
    // The persister was looked up, perhaps from another WAR.
    if (asker == null) {
      Predicate<Bean<?>> belowCaller =
          bean -> ClassLoaders.isAtOrBelow(bean.getBeanClass().getClassLoader(), from.caller());
      producers = filter(producers, belowCaller);
    }
    Set<Bean<?>> callers =
        filter(producers, bean -> ClassLoaders.sees(from.caller(), bean.getBeanClass()));
    return filter(
        callers.isEmpty() ? producers : callers,
        bean ->
            from.matching().isEmpty()
                || (from.matching().equals(viewpointOf(bean, from).matching())
                    && (callers.contains(bean) || !from.isDecided())));
  }

  private Viewpoint viewpointOf(Bean<?> bean, Viewpoint from) {
    return modules.viewpoint(from.unitName(), bean.getBeanClass(), from.loader());
  }

  private static Set<Bean<?>> filter(Set<Bean<?>> beans, Predicate<Bean<?>> test) {
    return beans.stream().filter(test).collect(Collectors.toSet());
  }

  public static List<String> origins(Set<Bean<?>> beans) {
    return beans.stream().map(bean -> bean.getBeanClass().getName()).sorted().toList();
  }
}
