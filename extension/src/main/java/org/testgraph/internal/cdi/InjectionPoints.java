package org.testgraph.internal.cdi;

import jakarta.enterprise.inject.spi.Annotated;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.InjectionPoint;
import java.lang.reflect.Constructor;
import java.lang.reflect.Member;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.internal.cdi.bean.Producers;

/** Reads what an injection point asks for, and who asks. */
final class InjectionPoints {
  private static final List<Class<?>> INJECTED = List.of(EntityPersister.class, Fixture.class);

  private InjectionPoints() {}

  /**
   * Whether the injection point wants a persister or a fixture directly, and not through an
   * Instance.
   */
  static boolean isDirect(InjectionPoint point) {
    return INJECTED.stream().anyMatch(point.getType()::equals);
  }

  /**
   * The unit name that the injection point asks for, if it wants a persister or a fixture, directly
   * or through an Instance.
   */
  static Optional<String> unitName(InjectionPoint point) {
    return INJECTED.stream().anyMatch(wanted(point)::equals)
        ? Producers.unitName(point.getQualifiers())
        : Optional.empty();
  }

  /**
   * The unit name in the injection point's annotation, even if the extension has since replaced the
   * qualifier.
   */
  static Optional<String> writtenUnitName(InjectionPoint point) {
    Annotated annotated = point.getAnnotated();
    return Optional.ofNullable(annotated == null ? null : annotated.getAnnotation(TestGraph.class))
        .map(TestGraph::unitName);
  }

  /** Whether the injection point uses the classes of another copy of this library. */
  static boolean isOfAnotherCopy(InjectionPoint point) {
    Type type = wanted(point);
    return INJECTED.stream()
            .anyMatch(own -> !own.equals(type) && own.getName().equals(type.getTypeName()))
        && point.getQualifiers().stream()
            .anyMatch(each -> each.annotationType().getName().equals(TestGraph.class.getName()));
  }

  private static Type wanted(InjectionPoint point) {
    return point.getType() instanceof ParameterizedType instance
            && instance.getActualTypeArguments().length == 1
        ? instance.getActualTypeArguments()[0]
        : point.getType();
  }

  /** The class that injects, or null for a look-up that is not through an injected Instance. */
  static @Nullable Class<?> asker(InjectionPoint point) {
    Member member = point.getMember();
    if (member == null || member.getDeclaringClass().getName().startsWith("org.jboss.weld.")) {
      return null;
    }
    Bean<?> bean = point.getBean();
    Class<?> declaring = member.getDeclaringClass();
    return bean != null && declaring.isAssignableFrom(bean.getBeanClass())
        ? bean.getBeanClass()
        : declaring;
  }

  static String cannotInject(InjectionPoint point, String problem) {
    Member member = point.getMember();
    return "Cannot inject %s into %s.%s: %s"
        .formatted(
            ((Class<?>) wanted(point)).getSimpleName(),
            member.getDeclaringClass().getName(),
            member instanceof Constructor<?> ? "<init>" : member.getName(),
            problem);
  }
}
