package org.testgraph.internal.cdi;

import jakarta.enterprise.context.BeforeDestroyed;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.DefinitionException;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessInjectionPoint;
import jakarta.enterprise.inject.spi.ProcessInjectionTarget;
import jakarta.enterprise.inject.spi.ProcessSessionBean;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;
import org.testgraph.internal.cdi.bean.Producers;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.junit.ClassRun;

/**
 * Makes {@code @Inject @TestGraph} give an {@link EntityPersister} or a {@link Fixture}, and fails
 * the deployment if an injection point can be seen to have no EntityManager.
 */
public class TestGraphExtension implements Extension {
  private static final String COPIES =
      "the application loads TestGraph more than once, and the server can run only one copy of its"
          + " extension. Put the testgraph jar in the EAR's lib folder, and take it out of each"
          + " WEB-INF/lib and Class-Path.";

  private final Queue<InjectionPoint> injectionPoints = new ConcurrentLinkedQueue<>();
  private final Application application = new Application();
  private final EntityManagers entityManagers = new EntityManagers(application);
  private final InjectedBeans injected = new InjectedBeans(entityManagers);
  private volatile boolean discovering = true;

  EntityManagers entityManagers() {
    return entityManagers;
  }

  void addQualifier(@Observes BeforeBeanDiscovery event) {
    event.addQualifier(TestGraph.class);
  }

  void noteComponent(@Observes ProcessInjectionTarget<?> event) {
    application.noteClass(event.getAnnotatedType().getJavaClass());
  }

  void noteBean(@Observes ProcessBean<?> event) {
    application.noteBean(event.getBean());
    if (event instanceof ProcessSessionBean<?>) {
      application.modules.noteEjb(event.getBean().getBeanClass());
    }
  }

  /** GlassFish announces a servlet's injection points only when it first makes the servlet. */
  void noteInjectionPoint(@Observes ProcessInjectionPoint<?, ?> event) {
    InjectionPoint point = event.getInjectionPoint();
    if (InjectionPoints.isOfAnotherCopy(point)) {
      event.addDefinitionError(
          new DefinitionException(InjectionPoints.cannotInject(point, COPIES)));
    }
    Optional<String> name = InjectionPoints.unitName(point);
    if (name.isPresent() && discovering) {
      injectionPoints.add(point);
    } else if (name.isPresent() && !injected.answersTo(name.get())) {
      // It is too late to add beans for this name. The unnamed beans serve the injection point, and
      // read the name from its annotation.
      event.configureInjectionPoint().qualifiers(TestGraph.Literal.INSTANCE);
    }
  }

  /**
   * Adds the persister and fixture beans. The unit name is part of the qualifier, so each name that
   * may be asked for gets its own beans. If each module has just one unit, all names share one pair
   * of beans, because {@code @Any} would otherwise be ambiguous.
   */
  void addBeans(@Observes AfterBeanDiscovery event, BeanManager beans) {
    application.discoveryEnded();
    discovering = false;
    Set<String> produced = new TreeSet<>(application.entityManagerProducers.unitNames());
    produced.addAll(application.factoryProducers.unitNames());
    produced.remove("");
    Set<String> names = new TreeSet<>(Set.of(""));
    boolean oneUnitEach = true;
    for (ClassLoader loader : application.loaders()) {
      application.descriptors.visibleTo(loader).forEach(unit -> names.add(unit.name()));
      Viewpoint from = application.modules.viewpointOfLookUp(loader);
      oneUnitEach &= from.isDecided() || from.units().isEmpty();
    }
    names.addAll(produced);
    injectionPoints.forEach(
        point -> names.add(Producers.unitName(point.getQualifiers()).orElseThrow()));
    if (oneUnitEach && produced.isEmpty()) {
      injected.add(event, beans, List.copyOf(names));
    } else {
      names.forEach(name -> injected.add(event, beans, List.of(name)));
    }
  }

  void validate(@Observes AfterDeploymentValidation event, BeanManager beans) {
    for (InjectionPoint point : injectionPoints) {
      if (InjectionPoints.isDirect(point)) {
        problem(point, beans)
            .map(problem -> new DeploymentException(InjectionPoints.cannotInject(point, problem)))
            .ifPresent(event::addDeploymentProblem);
      }
    }
    injectionPoints.clear();
  }

  /**
   * Why the injection point has no EntityManager. A shared class has no problem as long as any
   * module that may call it has an EntityManager.
   */
  private Optional<String> problem(InjectionPoint point, BeanManager beans) {
    String unitName = Producers.unitName(point.getQualifiers()).orElseThrow();
    Class<?> asker = InjectionPoints.asker(point);
    List<ClassLoader> callers = new ArrayList<>(application.loaders());
    callers.add(point.getMember().getDeclaringClass().getClassLoader());
    List<String> problems = new ArrayList<>();
    for (ClassLoader caller : callers) {
      try {
        entityManagers.check(application.modules.viewpoint(unitName, asker, caller), beans);
        return Optional.empty();
      } catch (GraphException problem) {
        problems.add(problem.getMessage());
      }
    }
    return Optional.of(problems.get(0));
  }

  /**
   * Closes the fixtures as soon as the application begins to stop. By the time a fixture is
   * destroyed, its factory may be closed, or the data source that a WAR defines may be gone. Weld
   * announces a WAR's stop only to that WAR's observers, so each WAR gets an observer.
   */
  void closeFixturesEarly(@Observes AfterBeanDiscovery event) {
    List<Class<?>> homes = new ArrayList<>(application.modules.warClasses());
    homes.add(TestGraphExtension.class);
    for (Class<?> home : homes) {
      event
          .addObserverMethod()
          .beanClass(home)
          .observedType(Object.class)
          .qualifiers(BeforeDestroyed.Literal.APPLICATION)
          .priority(Integer.MAX_VALUE) // the application's own observers still see the rows
          .notifyWith(
              context -> {
                injected.closeFixtures();
                ClassRun.cdiStops();
              });
    }
  }

  void close(@Observes BeforeShutdown event) {
    entityManagers.close();
  }
}
