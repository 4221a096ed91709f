package org.testgraph.internal.spring;

import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.stream.Collectors;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.internal.GraphFixture;
import org.testgraph.internal.GraphPersister;

/**
 * Makes the beans that {@link BeanRegistrar} declares. Each method takes the name of a factory's
 * bean, or an empty name if the injection point names no unit.
 */
final class InjectedBeans {
  private final ConfigurableListableBeanFactory beans;
  private final OpenFixtures open;

  InjectedBeans(ConfigurableListableBeanFactory beans, OpenFixtures open) {
    this.beans = beans;
    this.open = open;
  }

  EntityPersister persister(String factory) {
    return new GraphPersister(source(factory));
  }

  /**
   * Makes a fixture. If the application declares its own persister, the fixture has that
   * persister's unit and rules.
   */
  Fixture fixture(String factory) {
    List<String> own =
        ApplicationBeans.persisters(
            beans, factory.isEmpty() ? "" : Beans.unitNameOf(beans, factory));
    if (own.isEmpty()) {
      return open.watch(new GraphFixture(source(factory)));
    }
    String persister =
        Beans.preferred(beans, own)
            .orElseThrow(
                () ->
                    new GraphException(
                        "A Fixture is made from the application's EntityPersister, and there are several: %s. Make one of them @Primary, or give each a @TestGraph(unitName = ...)."
                            .formatted(String.join(", ", own))));
    return open.watch(beans.getBean(persister, EntityPersister.class).fixture());
  }

  private InjectedSource source(String factory) {
    return new InjectedSource(beans, factory.isEmpty() ? defaultFactory() : factory);
  }

  private String defaultFactory() {
    return Beans.chooseFactory(
        beans,
        Beans.namesOf(beans, EntityManagerFactory.class),
        units ->
            "The application has several persistence units: %s. Name one with @TestGraph(unitName = ...), or make its factory @Primary."
                .formatted(
                    units.stream()
                        .map(unit -> "'" + unit + "'")
                        .collect(Collectors.joining(", "))));
  }
}
