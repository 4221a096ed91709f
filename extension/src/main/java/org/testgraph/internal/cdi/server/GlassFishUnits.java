package org.testgraph.internal.cdi.server;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContextType;
import jakarta.persistence.SynchronizationType;
import java.lang.annotation.Annotation;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.testgraph.internal.cdi.module.ClassLoaders;
import org.testgraph.internal.model.support.Log;

/**
 * Builds the wrapper that GlassFish and Payara inject for a {@code PersistenceContext}, for a
 * caller whose own component declares no persistence context.
 */
final class GlassFishUnits {
  private static final String WRAPPER =
      "com.sun.enterprise.container.common.impl.EntityManagerWrapper";

  private GlassFishUnits() {}

  static Optional<EntityManager> find(String unitName, SynchronizationType synchronization) {
    try {
      ClassLoader loader = ClassLoaders.ofThread();
      Class<?> wrapper = Class.forName(WRAPPER, true, loader);
      Object locator =
          Class.forName("org.glassfish.internal.api.Globals", true, loader)
              .getMethod("getDefaultHabitat")
              .invoke(null);
      Method getService =
          Class.forName("org.glassfish.hk2.api.ServiceLocator", true, loader)
              .getMethod("getService", Class.class, Annotation[].class);
      Constructor<?> constructor = wrapper.getConstructors()[0];
      List<Object> services = new ArrayList<>();
      for (Class<?> service : constructor.getParameterTypes()) {
        services.add(getService.invoke(locator, service, new Annotation[0]));
      }
      EntityManager em = (EntityManager) constructor.newInstance(services.toArray());
      wrapper
          .getMethod(
              "initializeEMWrapper",
              String.class,
              PersistenceContextType.class,
              SynchronizationType.class,
              Map.class)
          .invoke(
              em, unitName, PersistenceContextType.TRANSACTION, synchronization, new HashMap<>());
      em.getEntityManagerFactory(); // fails unless the server has deployed the unit
      return Optional.of(em);
    } catch (ReflectiveOperationException | IllegalStateException e) {
      String message = "The server gives no EntityManager for the unit " + unitName;
      Log.LOGGER.log(System.Logger.Level.DEBUG, message, e);
      return Optional.empty();
    }
  }
}
