package org.testgraph.internal.cdi;

import jakarta.enterprise.inject.spi.Bean;
import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.cdi.bean.Producers;
import org.testgraph.internal.cdi.bean.SetUpBeans;
import org.testgraph.internal.cdi.module.ClassLoaders;
import org.testgraph.internal.cdi.module.Descriptors;
import org.testgraph.internal.cdi.module.Modules;
import org.testgraph.internal.cdi.server.ContextReferences;
import org.testgraph.internal.cdi.server.Server;
import org.testgraph.internal.transaction.WildFly;

/** What the extension learns about an application while it is deployed. */
final class Application {
  final Server server = new Server();
  final Descriptors descriptors = new Descriptors();
  final Modules modules = new Modules(descriptors);
  final ContextReferences references = new ContextReferences();
  final Producers entityManagerProducers = new Producers(EntityManager.class, modules);
  final Producers factoryProducers = new Producers(EntityManagerFactory.class, modules);

  final SetUpBeans setUps = new SetUpBeans();

  private volatile ClassLoader deployedWith = ClassLoaders.ofThread();
  private volatile boolean inServer;

  void noteClass(Class<?> type) {
    modules.noteClass(type);
    references.note(type);
  }

  void noteBean(Bean<?> bean) {
    entityManagerProducers.note(bean);
    factoryProducers.note(bean);
    setUps.note(bean);
  }

  void discoveryEnded() {
    deployedWith = ClassLoaders.ofThread();
    inServer = server.isPresent();
  }

  /** Each class loader that a call may come with. */
  List<ClassLoader> loaders() {
    return Stream.concat(Stream.of(deployedWith), modules.warLoaders().stream())
        .distinct()
        .toList();
  }

  /** The class loader of the module that an injection on this thread is for. */
  ClassLoader injectingLoader(@Nullable Class<?> asker) {
    ClassLoader thread = ClassLoaders.ofThread();
    if (!inServer) {
      ClassLoader loader = ClassLoaders.isAtOrBelow(thread, deployedWith) ? thread : deployedWith;
      return asker == null || ClassLoaders.sees(loader, asker) ? loader : asker.getClassLoader();
    }
    return isOfModule(thread, asker) ? thread : homeOf(asker);
  }

  /** The class loader of the module that a call on this thread is for. */
  ClassLoader callingLoader(@Nullable Class<?> asker, ClassLoader injectedWith) {
    if (!inServer || asker == null) {
      return injectedWith;
    }
    ClassLoader thread = ClassLoaders.ofThread();
    if (isOfModule(thread, asker)) {
      return thread;
    }
    if (modules.moduleOf(asker) == null && warsDiffer(injectedWith)) {
      throw new GraphException(
          "%s serves several modules, which have persistence units or producers of their own, and this thread belongs to none of them. Make the call on a thread of the server's, such as a ManagedExecutorService has."
              .formatted(asker.getName()));
    }
    return injectedWith;
  }

  /** WildFly's modules see each other's classes without being each other's parents. */
  private static boolean isOfModule(ClassLoader thread, @Nullable Class<?> asker) {
    return ClassLoaders.isAtOrBelow(thread, homeOf(asker))
        || (WildFly.isPresent()
            && ClassLoaders.sees(thread, asker == null ? Application.class : asker));
  }

  private static ClassLoader homeOf(@Nullable Class<?> asker) {
    return (asker == null ? Application.class : asker).getClassLoader();
  }

  private boolean warsDiffer(ClassLoader injectedWith) {
    return modules.warsDifferInUnits(injectedWith)
        || entityManagerProducers.anyIsInOneOfSeveralWars();
  }
}
