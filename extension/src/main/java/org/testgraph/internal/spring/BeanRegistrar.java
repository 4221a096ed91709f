package org.testgraph.internal.spring;

import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.QualifierAnnotationAutowireCandidateResolver;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.AutowireCandidateQualifier;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

/**
 * Declares a persister and a fixture with no unit name, and a pair for each unit. The registrar
 * runs after all configuration is read, so it need not name Boot's classes, which have moved in
 * version 4.
 *
 * <p>A fixture is a persister too, but deletes its rows in the end. So each injection point that
 * matches one of these fixtures must also match a persister, which Spring then prefers.
 */
final class BeanRegistrar implements BeanDefinitionRegistryPostProcessor {
  private static final String PERSISTER = "testGraphPersister";
  private static final String FIXTURE = "testGraphFixture";

  @Override
  public void postProcessBeanDefinitionRegistry(BeanDefinitionRegistry registry) {
    if (!(registry instanceof DefaultListableBeanFactory beans)) {
      return;
    }
    // Without jakarta.inject, Spring would pass over the qualifier and inject the primary unit.
    if (beans.getAutowireCandidateResolver()
        instanceof QualifierAnnotationAutowireCandidateResolver resolver) {
      resolver.addQualifierType(TestGraph.class);
    }
    List<String> factories = Beans.namesOf(beans, EntityManagerFactory.class);
    // A context that was processed ahead of time has the definitions already.
    if (!factories.isEmpty() && !beans.containsBeanDefinition(FIXTURE + "." + factories.get(0))) {
      declareUnnamed(beans);
      factories.forEach(factory -> declareNamed(beans, factory));
    }
  }

  private static void declareUnnamed(DefaultListableBeanFactory beans) {
    List<String> own = ApplicationBeans.persisters(beans, "");
    if (own.isEmpty()) {
      RootBeanDefinition persister = persister("");
      persister.setPrimary(true);
      persister.addQualifier(new UnitQualifier(() -> ""));
      beans.registerBeanDefinition(PERSISTER, persister);
    }
    if (!ApplicationBeans.hasFixture(beans)) {
      RootBeanDefinition fixture = fixture("");
      if (own.isEmpty() || own.stream().anyMatch(name -> Beans.isQualified(beans, name))) {
        fixture.addQualifier(new UnitQualifier(() -> ""));
      }
      beans.registerBeanDefinition(FIXTURE, fixture);
    }
  }

  private static void declareNamed(DefaultListableBeanFactory beans, String factory) {
    String name = PERSISTER + "." + factory;
    RootBeanDefinition persister = persister(factory);
    persister.setDefaultCandidate(false);
    persister.addQualifier(
        new UnitQualifier(
            () -> {
              String unit = Beans.unitNameOf(beans, factory);
              return ApplicationBeans.persisters(beans, unit).isEmpty() ? unit : name;
            }));
    beans.registerBeanDefinition(name, persister);

    RootBeanDefinition fixture = fixture(factory);
    fixture.setDefaultCandidate(false);
    fixture.addQualifier(new UnitQualifier(() -> Beans.unitNameOf(beans, factory)));
    beans.registerBeanDefinition(FIXTURE + "." + factory, fixture);
  }

  private static RootBeanDefinition persister(String factory) {
    RootBeanDefinition persister = madeBy("persister", EntityPersister.class, factory);
    // Several units are a fault only where an injection point names none of them.
    persister.setLazyInit(true);
    return persister;
  }

  private static RootBeanDefinition fixture(String factory) {
    RootBeanDefinition fixture = madeBy("fixture", Fixture.class, factory);
    fixture.setScope(BeanDefinition.SCOPE_PROTOTYPE);
    fixture.setFallback(true);
    return fixture;
  }

  private static RootBeanDefinition madeBy(String method, Class<?> type, String factory) {
    RootBeanDefinition bean = new RootBeanDefinition();
    bean.setTargetType(type);
    bean.setFactoryBeanName(InjectedBeans.class.getName());
    bean.setUniqueFactoryMethodName(method);
    bean.getConstructorArgumentValues().addIndexedArgumentValue(0, factory);
    return bean;
  }

  /**
   * A qualifier that finds its unit name only when Spring asks, because a unit's name is unknown
   * until the unit has started.
   */
  private static final class UnitQualifier extends AutowireCandidateQualifier {
    private static final long serialVersionUID = 1L;
    private final transient Supplier<String> unitName;

    UnitQualifier(Supplier<String> unitName) {
      super(TestGraph.class);
      this.unitName = unitName;
    }

    @Override
    public @Nullable Object getAttribute(String name) {
      return name.equals("unitName") ? unitName.get() : super.getAttribute(name);
    }
  }
}
