package org.testgraph.internal.spring;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;

/**
 * The persisters and fixtures that the application declares itself, and that take the place of
 * TestGraph's beans.
 */
final class ApplicationBeans {
  private ApplicationBeans() {}

  /**
   * The application's persisters for a unit name. The empty name gives the persisters that need no
   * qualifier to be injected.
   */
  static List<String> persisters(ConfigurableListableBeanFactory beans, String unitName) {
    List<String> fixtures = Beans.namesOf(beans, Fixture.class);
    return own(beans, EntityPersister.class)
        .filter(name -> !fixtures.contains(name))
        .filter(name -> Beans.qualifierOf(beans, name).equals(unitName))
        .filter(name -> !unitName.isEmpty() || Beans.definition(beans, name).isDefaultCandidate())
        .toList();
  }

  static boolean hasFixture(ConfigurableListableBeanFactory beans) {
    return own(beans, Fixture.class)
        .anyMatch(name -> Beans.definition(beans, name).isDefaultCandidate());
  }

  private static Stream<String> own(ConfigurableListableBeanFactory beans, Class<?> type) {
    String ours = InjectedBeans.class.getName();
    return Beans.namesOf(beans, type).stream()
        .filter(name -> Beans.definition(beans, name).isAutowireCandidate())
        .filter(name -> !ours.equals(Beans.definition(beans, name).getFactoryBeanName()));
  }
}
