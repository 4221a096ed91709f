package org.testgraph.internal.spring;

import jakarta.persistence.EntityManager;
import java.lang.reflect.Proxy;
import java.util.Optional;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.SharedContexts;

/**
 * Recognizes Spring's shared EntityManager, also behind a lazy proxy. Its interfaces are no proof,
 * because an extended EntityManager has the same interfaces.
 */
public final class SpringContexts implements SharedContexts {
  @Override
  public Optional<EntityManagerSource> sourceOf(EntityManager em) {
    if (!Proxy.isProxyClass(em.getClass())) {
      return Optional.empty();
    }
    boolean isShared =
        Proxy.getInvocationHandler(em).getClass().getName().startsWith("org.springframework.")
            && em.toString().startsWith("Shared EntityManager proxy");
    return isShared ? Optional.of(SharedSource.of(em)) : Optional.empty();
  }
}
