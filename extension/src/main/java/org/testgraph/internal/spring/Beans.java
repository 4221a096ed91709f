package org.testgraph.internal.spring;

import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.orm.jpa.EntityManagerFactoryInfo;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;

/** Reads the definitions and qualifiers of an application's beans. */
final class Beans {
  private Beans() {}

  /** The names of the beans of a type, found without creating any bean. */
  static List<String> namesOf(ListableBeanFactory beans, Class<?> type) {
    return Stream.of(beans.getBeanNamesForType(type, true, false))
        .map(BeanFactoryUtils::transformedBeanName)
        .distinct()
        .toList();
  }

  /** The bean, among the named beans, that Spring would inject where there is no qualifier. */
  static Optional<String> preferred(ConfigurableListableBeanFactory beans, List<String> names) {
    List<String> left = names;
    for (Predicate<AbstractBeanDefinition> wanted :
        List.<Predicate<AbstractBeanDefinition>>of(
            bean -> bean.isAutowireCandidate() && bean.isDefaultCandidate(),
            AbstractBeanDefinition::isPrimary,
            bean -> !bean.isFallback())) {
      List<String> those =
          left.stream().filter(name -> wanted.test(definition(beans, name))).toList();
      left = those.isEmpty() ? left : those;
    }
    return left.size() == 1 ? Optional.of(left.get(0)) : Optional.empty();
  }

  static AbstractBeanDefinition definition(ConfigurableListableBeanFactory beans, String name) {
    try {
      return (AbstractBeanDefinition) beans.getMergedBeanDefinition(name);
    } catch (NoSuchBeanDefinitionException registeredAsInstance) {
      return new RootBeanDefinition();
    }
  }

  static boolean isQualified(ListableBeanFactory beans, String name) {
    return beans.findAnnotationOnBean(name, TestGraph.class, false) != null;
  }

  /**
   * The unit name in a bean's {@link TestGraph}, or an empty name if the bean has no such
   * qualifier.
   */
  static String qualifierOf(ListableBeanFactory beans, String name) {
    TestGraph qualifier = beans.findAnnotationOnBean(name, TestGraph.class, false);
    return qualifier == null ? "" : qualifier.unitName();
  }

  /**
   * The name of a factory bean's unit. The factory is started, because a unit gets its name in the
   * code that makes the factory.
   */
  static String unitNameOf(BeanFactory beans, String factory) {
    String unit =
        beans.getBean(factory, EntityManagerFactory.class) instanceof EntityManagerFactoryInfo info
            ? info.getPersistenceUnitName()
            : null;
    return unit == null ? factory : unit;
  }

  /** The names of the factory beans of a unit, or of all units if the unit name is empty. */
  static List<String> factoriesOf(ListableBeanFactory beans, String unitName) {
    return namesOf(beans, EntityManagerFactory.class).stream()
        .filter(name -> unitName.isEmpty() || unitNameOf(beans, name).equals(unitName))
        .toList();
  }

  /**
   * The factory bean that Spring prefers among the given ones.
   *
   * @param refusal makes the message from the names of the units, if Spring prefers none
   */
  static String chooseFactory(
      ConfigurableListableBeanFactory beans,
      List<String> factories,
      Function<List<String>, String> refusal) {
    Stream<String> units = factories.stream().map(name -> unitNameOf(beans, name));
    return preferred(beans, factories)
        .orElseThrow(() -> new GraphException(refusal.apply(units.toList())));
  }
}
