package org.testgraph.internal.cdi.factory;

import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.testgraph.GraphException;
import org.testgraph.internal.Providers;
import org.testgraph.internal.cdi.bean.BeanInstances;
import org.testgraph.internal.cdi.bean.Producers;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.model.support.Log;

/**
 * Finds the factory that the application has opened for a unit. That factory may lead to another
 * database than the descriptor names, as in many tests, so the extension must not open a second
 * factory for the unit.
 */
public final class ApplicationFactories {

  private final Producers factories;
  private final Producers entityManagers;

  /** A dependent producer is called once, so that all persisters share its factory. */
  private final Map<Bean<?>, Object> references = new HashMap<>();

  private final BeanInstances instances = new BeanInstances();

  public ApplicationFactories(Producers factories, Producers entityManagers) {
    this.factories = factories;
    this.entityManagers = entityManagers;
  }

  /** The bean that settles which unit is meant, where the descriptors do not. */
  public Optional<Bean<?>> deciding(Viewpoint from, BeanManager beans) {
    boolean any = from.unitName().isEmpty() && !from.isDecided();
    return factories
        .qualified(from, beans)
        .or(() -> any ? factories.general(from, beans).stream().findFirst() : Optional.empty());
  }

  public EntityManagerFactory get(Bean<?> bean, BeanManager beans) {
    return reference(bean, EntityManagerFactory.class, beans);
  }

  /**
   * Finds the application's factory for a unit. {@code wanted} tells whether a factory belongs to
   * that unit.
   */
  public Optional<EntityManagerFactory> find(
      Viewpoint from, BeanManager beans, Predicate<EntityManagerFactory> wanted) {
    for (Bean<?> bean : factories.general(from, beans)) {
      if (wanted.test(get(bean, beans))) {
        return Optional.of(get(bean, beans));
      }
    }
    Map<Bean<?>, EntityManagerFactory> found = new HashMap<>();
    factories.visible(from).forEach(bean -> found.put(bean, get(bean, beans)));
    found.values().removeIf(wanted.negate());
    if (found.isEmpty()) {
      for (Bean<?> bean : entityManagers.visible(from)) {
        behind(bean, beans).filter(wanted).ifPresent(factory -> found.put(bean, factory));
      }
    }
    Set<Object> databases = new HashSet<>();
    found.values().forEach(factory -> databases.add(factory.getMetamodel()));
    if (databases.size() > 1) {
      throw new GraphException(
          "the application opens the persistence unit in several ways, in %s. Qualify the producer to use with @TestGraph."
              .formatted(Producers.origins(found.keySet())));
    }
    return found.values().stream().findAny();
  }

  /** The factory of an EntityManager that is produced under a qualifier of the application's. */
  private Optional<EntityManagerFactory> behind(Bean<?> bean, BeanManager beans) {
    if (Producers.isForTestGraph(bean)) {
      return Optional.empty();
    }
    try {
      return Optional.of(Providers.factoryOf(reference(bean, EntityManager.class, beans)));
    } catch (RuntimeException notNow) {
      // The producer may need a scope or an injection point, and nothing says that it belongs to
      // this unit.
      Log.LOGGER.log(System.Logger.Level.DEBUG, "Cannot tell the unit of " + bean, notNow);
      return Optional.empty();
    }
  }

  private synchronized <T> T reference(Bean<?> bean, Class<T> type, BeanManager beans) {
    Object reference = references.get(bean);
    if (reference == null) {
      reference = instances.get(bean, type, beans);
      references.put(bean, reference);
    }
    return type.cast(reference);
  }

  /**
   * Releases the producers' instances, so that the application's disposers can close the factories.
   */
  public synchronized void release() {
    instances.release();
    references.clear();
  }
}
