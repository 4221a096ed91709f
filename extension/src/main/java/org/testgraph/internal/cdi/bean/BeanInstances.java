package org.testgraph.internal.cdi.bean;

import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;

/**
 * Gets instances of the application's beans, and keeps their creational contexts so that the
 * dependent instances can be destroyed later. The caller must synchronize its calls.
 */
public final class BeanInstances {
  private final List<CreationalContext<?>> contexts = new ArrayList<>();

  public Object get(Bean<?> bean, Type type, BeanManager beans) {
    CreationalContext<?> context = beans.createCreationalContext(bean);
    keep(context);
    return beans.getReference(bean, type, context);
  }

  /** Takes over the context of an instance that the caller has got by itself. */
  public void keep(CreationalContext<?> context) {
    contexts.add(context);
  }

  /** Destroys the dependent instances, which runs the application's disposers. */
  public void release() {
    contexts.forEach(CreationalContext::release);
    contexts.clear();
  }
}
