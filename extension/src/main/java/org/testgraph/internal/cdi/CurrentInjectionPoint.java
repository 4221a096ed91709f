package org.testgraph.internal.cdi;

import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.Default;
import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.InjectionPoint;
import java.lang.annotation.Annotation;
import java.lang.reflect.Member;
import java.lang.reflect.Type;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Does the work of {@code @Inject InjectionPoint} for a synthetic bean. Asking the bean's Instance
 * for its InjectionPoint works in Weld, but not in OpenWebBeans.
 */
final class CurrentInjectionPoint implements InjectionPoint {
  private CurrentInjectionPoint() {}

  /**
   * The injection point that a bean is being made for, or null for a look-up through the
   * BeanManager.
   */
  static @Nullable InjectionPoint of(BeanManager beans, CreationalContext<?> context) {
    return (InjectionPoint) beans.getInjectableReference(new CurrentInjectionPoint(), context);
  }

  @Override
  public Type getType() {
    return InjectionPoint.class;
  }

  @Override
  public Set<Annotation> getQualifiers() {
    return Set.of(Default.Literal.INSTANCE);
  }

  @Override
  public @Nullable Bean<?> getBean() {
    return null;
  }

  @Override
  public @Nullable Member getMember() {
    return null;
  }

  @Override
  public @Nullable Annotated getAnnotated() {
    return null;
  }

  @Override
  public boolean isDelegate() {
    return false;
  }

  @Override
  public boolean isTransient() {
    return false;
  }
}
