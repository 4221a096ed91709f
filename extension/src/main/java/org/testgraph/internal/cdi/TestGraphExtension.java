package org.testgraph.internal.cdi;

import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AfterDeploymentValidation;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.BeforeBeanDiscovery;
import jakarta.enterprise.inject.spi.BeforeShutdown;
import jakarta.enterprise.inject.spi.DeploymentException;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBean;
import jakarta.enterprise.inject.spi.ProcessInjectionPoint;
import jakarta.enterprise.inject.spi.WithAnnotations;
import jakarta.persistence.PersistenceContext;
import java.lang.reflect.Constructor;
import java.util.Queue;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.TestGraph;
import org.testgraph.internal.GraphFixture;
import org.testgraph.internal.GraphPersister;
import org.testgraph.internal.remove.Rules;

/**
 * Makes {@code @Inject @TestGraph} give an {@link EntityPersister} or a {@link Fixture}, and fails
 * the deployment where it can see that there is no EntityManager for one.
 */
public class TestGraphExtension implements Extension {
  private final Queue<InjectionPoint> injectionPoints = new ConcurrentLinkedQueue<>();
  private final EntityManagers entityManagers = new EntityManagers();

  EntityManagers entityManagers() {
    return entityManagers;
  }

  void addQualifier(@Observes BeforeBeanDiscovery event) {
    event.addQualifier(TestGraph.class);
  }

  void notePersistenceContexts(
      @Observes @WithAnnotations(PersistenceContext.class) ProcessAnnotatedType<?> event) {
    entityManagers.server().noteReferences(event.getAnnotatedType().getJavaClass());
  }

  void noteProducer(@Observes ProcessBean<?> event) {
    entityManagers.producers().note(event.getBean());
  }

  void noteInjectionPoint(@Observes ProcessInjectionPoint<?, ?> event) {
    InjectionPoint point = event.getInjectionPoint();
    if ((point.getType() == EntityPersister.class || point.getType() == Fixture.class)
        && Producers.unitName(point.getQualifiers()).isPresent()) {
      injectionPoints.add(point);
    }
  }

  /**
   * The unit name is part of the qualifier, so each name that may be asked for gets its own beans.
   */
  void addBeans(@Observes AfterBeanDiscovery event, BeanManager beans) {
    Set<String> names = new TreeSet<>(Set.of(""));
    names.addAll(entityManagers.producers().unitNames());
    Units.visibleTo(Units.contextLoader()).forEach(unit -> names.add(unit.name()));
    injectionPoints.forEach(
        point -> names.add(Producers.unitName(point.getQualifiers()).orElseThrow()));
    for (String name : names) {
      event
          .<InjectedPersister>addBean()
          .id(getClass().getName() + "#persister#" + name)
          .beanClass(getClass())
          .types(EntityPersister.class, Object.class)
          .qualifiers(TestGraph.Literal.of(name), Any.Literal.INSTANCE)
          .scope(Dependent.class)
          .createWith(
              context -> new InjectedPersister(new InjectedSource(entityManagers, beans, name)))
          .destroyWith((persister, context) -> persister.destroy());
      event
          .<InjectedFixture>addBean()
          .id(getClass().getName() + "#fixture#" + name)
          .beanClass(getClass())
          .types(Fixture.class, Object.class)
          .qualifiers(TestGraph.Literal.of(name), Any.Literal.INSTANCE)
          .scope(Dependent.class)
          .createWith(
              context -> new InjectedFixture(new InjectedSource(entityManagers, beans, name)))
          .destroyWith((fixture, context) -> fixture.destroy());
    }
  }

  void validate(@Observes AfterDeploymentValidation event, BeanManager beans) {
    for (InjectionPoint point : injectionPoints) {
      Class<?> declaring = point.getMember().getDeclaringClass();
      try {
        entityManagers.check(
            Producers.unitName(point.getQualifiers()).orElseThrow(),
            beans,
            declaring.getClassLoader());
      } catch (GraphException problem) {
        event.addDeploymentProblem(
            new DeploymentException(
                "Cannot inject %s into %s.%s: %s"
                    .formatted(
                        ((Class<?>) point.getType()).getSimpleName(),
                        declaring.getName(),
                        point.getMember() instanceof Constructor<?>
                            ? "<init>"
                            : point.getMember().getName(),
                        problem.getMessage())));
      }
    }
    injectionPoints.clear();
  }

  void close(@Observes BeforeShutdown event) {
    entityManagers.close();
  }

  /** A persister that lets go of a produced EntityManager when it is destroyed. */
  private static final class InjectedPersister extends GraphPersister {
    private static final long serialVersionUID = 1L;
    private final InjectedSource injected;

    InjectedPersister(InjectedSource source) {
      super(source, Rules.NONE);
      injected = source;
    }

    void destroy() {
      injected.release();
    }
  }

  /** A fixture that closes when it is destroyed. */
  private static final class InjectedFixture extends GraphFixture {
    private static final long serialVersionUID = 1L;
    private final InjectedSource injected;

    InjectedFixture(InjectedSource source) {
      super(source, Rules.NONE);
      injected = source;
    }

    void destroy() {
      try {
        close();
      } finally {
        injected.release();
      }
    }
  }
}
