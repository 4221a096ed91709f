package org.testgraph.internal.quarkus;

import jakarta.annotation.Priority;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.event.Shutdown;
import jakarta.enterprise.inject.Any;
import jakarta.enterprise.inject.Disposes;
import jakarta.enterprise.inject.Instance;
import jakarta.enterprise.inject.Produces;
import jakarta.enterprise.inject.Typed;
import jakarta.enterprise.inject.Vetoed;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.InjectionPoint;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.internal.GraphFixture;
import org.testgraph.internal.GraphPersister;
import org.testgraph.internal.host.LiveFixtures;

/**
 * Produces the persisters and fixtures. The class is vetoed and has no scope, so that it is a bean
 * only where {@link QuarkusExtension} runs. The class is public so that Quarkus calls it without
 * reflection.
 */
@Vetoed
public class PersisterProducer {
  private final BeanManager beans;
  private final LiveFixtures<ProducedFixture> fixtures = new LiveFixtures<>();

  /**
   * Quarkus drops a bean that nothing injects. The unused parameters keep the beans that are only
   * looked up.
   */
  @Inject
  public PersisterProducer(
      BeanManager beans,
      @Any Instance<EntityManager> unusedEntityManagers,
      @Any Instance<UnaryOperator<EntityPersister>> unusedSetUps,
      @Any Instance<EntityPersister> unusedPersisters,
      @Any Instance<Fixture> unusedFixtures) {
    this.beans = beans;
  }

  @Produces
  @TestGraph
  public EntityPersister persister(InjectionPoint point) {
    return new GraphPersister(source(point));
  }

  @Produces
  @TestGraph
  @Typed(Fixture.class)
  public Fixture fixture(InjectionPoint point) {
    return fixtures.add(new ProducedFixture(source(point), point.getMember()));
  }

  /** The fixtures that the test's class took through a constructor or a method, oldest first. */
  List<? extends Fixture> argumentsOf(Object test) {
    return fixtures.all().stream()
        .filter(
            fixture ->
                fixture.member instanceof Executable taker
                    && taker.getDeclaringClass().isInstance(test))
        .sorted(Comparator.comparingLong(fixture -> fixture.serial))
        .toList();
  }

  private InjectedSource source(InjectionPoint point) {
    return new InjectedSource(beans, Qualifiers.testGraphUnit(point.getQualifiers()).orElse(""));
  }

  public void disposePersister(@Disposes @TestGraph EntityPersister persister) {
    release(persister);
  }

  public void disposeFixture(@Disposes @TestGraph Fixture fixture) {
    if (fixture instanceof ProducedFixture produced) {
      fixtures.destroy(produced);
      release(produced);
    }
  }

  /**
   * Closes the fixtures after the application's own observers have run, and before Quarkus closes
   * the units.
   */
  public void closeFixtures(@Observes @Priority(Integer.MAX_VALUE) Shutdown event) {
    fixtures.closeAll();
  }

  private static void release(EntityPersister persister) {
    ((InjectedSource) GraphPersister.sourceOf(persister)).release();
  }

  private static final class ProducedFixture extends GraphFixture {
    private static final long serialVersionUID = 1L;
    private static final AtomicLong COUNT = new AtomicLong();

    private final long serial = COUNT.incrementAndGet();

    private final transient @Nullable Member member;

    ProducedFixture(InjectedSource source, @Nullable Member member) {
      super(source);
      this.member = member;
    }
  }
}
