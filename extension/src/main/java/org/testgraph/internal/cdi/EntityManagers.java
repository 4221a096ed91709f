package org.testgraph.internal.cdi;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.Providers;
import org.testgraph.internal.cdi.bean.BeanInstances;
import org.testgraph.internal.cdi.bean.Producers;
import org.testgraph.internal.cdi.factory.ApplicationFactories;
import org.testgraph.internal.cdi.factory.FactoryContexts;
import org.testgraph.internal.cdi.factory.OwnUnits;
import org.testgraph.internal.cdi.module.ClassLoaders;
import org.testgraph.internal.cdi.module.DeclaredUnit;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.cdi.server.Server;
import org.testgraph.internal.cdi.server.ServerUnits;
import org.testgraph.internal.cdi.server.ServerUnits.Request;
import org.testgraph.internal.cdi.server.WildFlyUnit;

/**
 * Chooses the EntityManager for a persister. The order of preference is the application's
 * {@code @TestGraph} producer, its default producer, the container's EntityManager, the
 * application's factory, and a factory that the extension opens.
 */
final class EntityManagers {
  private final Application application;
  private final Producers producers;
  private final Server server;
  private final ServerUnits serverUnits;
  private final ApplicationFactories factories;
  private final OwnUnits own;
  private final FactoryContexts contexts;
  private final Set<Request> prepared = ConcurrentHashMap.newKeySet();

  EntityManagers(Application application) {
    this.application = application;
    producers = application.entityManagerProducers;
    server = application.server;
    serverUnits = new ServerUnits(application.references);
    factories = new ApplicationFactories(application.factoryProducers, producers);
    own = new OwnUnits(application.descriptors, server);
    contexts = new FactoryContexts(server);
  }

  Application application() {
    return application;
  }

  /** Throws what {@link #find} would, as far as that can be seen without opening anything. */
  void check(Viewpoint from, BeanManager beans) {
    if (producers.qualified(from, beans).isPresent() || decidingFactory(from, beans).isPresent()) {
      return;
    }
    boolean general =
        !producers.general(from, beans).isEmpty()
            || (!server.isPresent()
                && !application.factoryProducers.general(from, beans).isEmpty());
    if (!general || (!from.unitName().isEmpty() && !from.units().isEmpty())) {
      from.choose(server.isPresent());
    }
  }

  /**
   * Does the look-ups that need a server thread now, because the first call may come on another
   * thread.
   */
  void prepare(Viewpoint from) {
    if (server.isPresent() && from.matching().size() == 1) {
      DeclaredUnit unit = from.matching().get(0);
      Request request = new Request(from.asker(), unit);
      try {
        if (!prepared.contains(request)
            && (unit.resourceLocal() || serverUnits.find(from, unit).isEmpty())) {
          own.prepare(from, unit);
        }
        prepared.add(request);
      } catch (RuntimeException notYet) {
        // A producer may serve the first call. Otherwise that call repeats the look-up and reports
        // the failure.
      }
    }
  }

  /**
   * Finds the source for a viewpoint. If a producer makes the EntityManager, {@code instances}
   * keeps it for later disposal.
   */
  EntityManagerSource find(Viewpoint from, BeanManager beans, BeanInstances instances) {
    return withLoader(from, () -> produced(from, beans, instances))
        .or(() -> containers(from))
        .orElseGet(() -> contexts.of(factory(from, beans)));
  }

  private Optional<EntityManagerSource> produced(
      Viewpoint from, BeanManager beans, BeanInstances instances) {
    Optional<Bean<?>> qualified = producers.qualified(from, beans);
    for (Bean<?> bean :
        qualified.<List<Bean<?>>>map(List::of).orElseGet(() -> producers.general(from, beans))) {
      CreationalContext<?> context = beans.createCreationalContext(bean);
      EntityManager em = (EntityManager) beans.getReference(bean, EntityManager.class, context);
      if (bean.getScope() == ApplicationScoped.class) {
        // This call makes the producer run now, while the thread has the module's class loader.
        em.isOpen();
      }
      // A producer that names no unit must not lead a persister to the database of another unit
      // than the persister names.
      if (qualified.isPresent()
          || from.unitName().isEmpty()
          || isWanted(from, Providers.factoryOf(em))) {
        instances.keep(context);
        return Optional.of(() -> em);
      }
      context.release();
    }
    return Optional.empty();
  }

  private Optional<EntityManagerSource> containers(Viewpoint from) {
    if (!server.isPresent()) {
      return Optional.empty();
    }
    DeclaredUnit unit = from.choose(/* inServer= */ true);
    return unit.resourceLocal() ? Optional.empty() : serverUnits.find(from, unit);
  }

  private EntityManagerFactory factory(Viewpoint from, BeanManager beans) {
    Optional<EntityManagerFactory> found = withLoader(from, () -> applicationsFactory(from, beans));
    if (found.isPresent()) {
      return found.get();
    }
    DeclaredUnit unit = from.choose(server.isPresent());
    return WildFlyUnit.of(unit).map(WildFlyUnit::factory).orElseGet(() -> own.open(from, unit));
  }

  private Optional<EntityManagerFactory> applicationsFactory(Viewpoint from, BeanManager beans) {
    Optional<EntityManagerFactory> found =
        decidingFactory(from, beans)
            .map(bean -> factories.get(bean, beans))
            .or(() -> factories.find(from, beans, factory -> isWanted(from, factory)));
    // This call makes the producer run now, while the thread has the module's class loader.
    found.ifPresent(EntityManagerFactory::isOpen);
    return found;
  }

  /**
   * The factory bean that decides which unit is meant. In a server only the descriptors decide,
   * because a factory bean could displace the container's persistence context.
   */
  private Optional<Bean<?>> decidingFactory(Viewpoint from, BeanManager beans) {
    return server.isPresent() ? Optional.empty() : factories.deciding(from, beans);
  }

  /**
   * Whether the factory belongs to the requested unit. In Java SE only the name is compared,
   * because a factory there may come from any descriptor or from none.
   */
  private boolean isWanted(Viewpoint from, EntityManagerFactory factory) {
    if (!from.isDecided()) {
      return !from.unitName().isEmpty() && DeclaredUnit.hasName(factory, from.unitName());
    }
    return server.isPresent()
        ? from.matching().stream().anyMatch(unit -> ServerUnits.serves(factory, unit))
        : DeclaredUnit.hasName(factory, from.matching().get(0).name());
  }

  /**
   * Runs the work with the module's class loader. A thread that is already in the module keeps its
   * own class loader, which a producer may rely on.
   */
  private static <T> T withLoader(Viewpoint from, Supplier<T> work) {
    return ClassLoaders.isAtOrBelow(ClassLoaders.ofThread(), from.loader())
        ? work.get()
        : ClassLoaders.with(from.loader(), work);
  }

  void close() {
    try {
      contexts.close();
      own.close();
    } finally {
      factories.release();
    }
  }
}
