package org.testgraph.internal.spring;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.TestContext;
import org.testgraph.EntityPersister;
import org.testgraph.internal.GraphPersister;
import org.testgraph.internal.junit.Host;
import org.testgraph.internal.junit.Host.Start;

/** A test's application context, as the host of {@code @RestoreDatabase}. */
record ContextHost(TestContext test) implements Host {
  /**
   * The context is not loaded for a before-all method, because that method may have yet to start
   * the database.
   */
  @Override
  public Optional<EntityPersister> persister(String unitName, Start start) {
    return factories(start).flatMap(beans -> persisterIn(beans, unitName).stream()).findFirst();
  }

  private static Optional<EntityPersister> persisterIn(
      ConfigurableListableBeanFactory beans, String unitName) {
    Optional<EntityPersister> own =
        Beans.preferred(beans, ApplicationBeans.persisters(beans, unitName))
            .map(name -> beans.getBean(name, EntityPersister.class));
    List<String> factories = Beans.factoriesOf(beans, unitName);
    if (own.isPresent() || factories.isEmpty()) {
      return own;
    }
    String factory =
        Beans.chooseFactory(
            beans,
            factories,
            units ->
                "The application has several persistence units: %s. Name one in @RestoreDatabase(unitName = ...)."
                    .formatted(units));
    return Optional.of(new GraphPersister(new InjectedSource(beans, factory)));
  }

  @Override
  public void afterRestore() {
    factories(Start.NEVER)
        .flatMap(beans -> beans.getBeansOfType(CacheManager.class).values().stream())
        .flatMap(manager -> List.copyOf(manager.getCacheNames()).stream().map(manager::getCache))
        .filter(Objects::nonNull)
        .forEach(Cache::invalidate);
  }

  /** The bean factories of the test's context and of its parents. */
  private Stream<ConfigurableListableBeanFactory> factories(Start start) {
    return start == Start.NEVER && !test.hasApplicationContext()
        ? Stream.empty()
        : Stream.iterate(
                test.getApplicationContext(), Objects::nonNull, ApplicationContext::getParent)
            .map(context -> ((ConfigurableApplicationContext) context).getBeanFactory());
  }
}
