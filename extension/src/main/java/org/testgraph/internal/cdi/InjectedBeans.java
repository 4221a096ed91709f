package org.testgraph.internal.cdi;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.configurator.BeanConfigurator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.internal.GraphFixture;
import org.testgraph.internal.GraphPersister;
import org.testgraph.internal.cdi.bean.Producers;
import org.testgraph.internal.host.LiveFixtures;

/** Defines the persister and fixture beans, and cleans up when their instances are destroyed. */
final class InjectedBeans {
  private final EntityManagers entityManagers;
  private final Set<String> allNames = ConcurrentHashMap.newKeySet();
  private final LiveFixtures<Fixture> fixtures = new LiveFixtures<>();

  InjectedBeans(EntityManagers entityManagers) {
    this.entityManagers = entityManagers;
  }

  boolean answersTo(String unitName) {
    return allNames.contains(unitName);
  }

  /** Adds a persister and a fixture bean that answer to each of the unit names. */
  void add(AfterBeanDiscovery event, BeanManager beans, List<String> names) {
    allNames.addAll(names);
    this.<EntityPersister>add(event, EntityPersister.class, names)
        .createWith(context -> new GraphPersister(source(context, beans, names)))
        .destroyWith((persister, context) -> release(persister));
    this.<Fixture>add(event, Fixture.class, names)
        .createWith(context -> fixtures.add(new GraphFixture(source(context, beans, names))))
        .destroyWith(
            (fixture, context) -> {
              fixtures.destroy(fixture);
              release(fixture);
            });
  }

  private <T> BeanConfigurator<T> add(AfterBeanDiscovery event, Class<?> type, List<String> names) {
    String id =
        TestGraphExtension.class.getName() + "#" + type.getSimpleName() + "#" + names.get(0);
    BeanConfigurator<T> bean = event.<T>addBean().id(id).beanClass(TestGraphExtension.class);
    bean.types(type, Object.class).qualifiers(Any.Literal.INSTANCE).scope(Dependent.class);
    names.forEach(name -> bean.addQualifier(TestGraph.Literal.of(name)));
    return bean;
  }

  private InjectedSource source(
      CreationalContext<?> context, BeanManager beans, List<String> names) {
    InjectionPoint point = CurrentInjectionPoint.of(beans, context);
    if (point == null) {
      return new InjectedSource(entityManagers, beans, names.get(0), /* asker= */ null);
    }
    String name =
        InjectionPoints.writtenUnitName(point)
            .filter(written -> !answersTo(written))
            .or(() -> Producers.unitName(point.getQualifiers()).filter(names::contains))
            .orElse(names.get(0));
    return new InjectedSource(entityManagers, beans, name, InjectionPoints.asker(point));
  }

  /** Closes the fixtures whose beans are still alive. */
  void closeFixtures() {
    fixtures.closeAll();
  }

  private static void release(EntityPersister persister) {
    ((InjectedSource) GraphPersister.sourceOf(persister)).release();
  }
}
