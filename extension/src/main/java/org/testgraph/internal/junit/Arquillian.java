package org.testgraph.internal.junit;

import static org.junit.platform.commons.support.HierarchyTraversalMode.TOP_DOWN;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.platform.commons.support.ReflectionSupport;

/**
 * Arquillian runs JUnit twice for each test: on the client, which just reports, and in the server.
 */
final class Arquillian {
  private static final String API = "org.jboss.arquillian.container.test.api.";

  private Arquillian() {}

  /** Whether this JUnit run is on the client, while the class or the test runs in the server. */
  static boolean runsElsewhere(ExtensionContext context, List<Class<?>> classes) {
    if (Boolean.parseBoolean(context.getConfigurationParameter("insideArquillian").orElse(""))) {
      return false;
    }
    return classes.stream()
            .flatMap(type -> ReflectionSupport.findMethods(type, any -> true, TOP_DOWN).stream())
            .flatMap(method -> named("Deployment", method))
            .anyMatch(Arquillian::isTestable)
        && Stream.<AnnotatedElement>concat(classes.stream(), context.getTestMethod().stream())
            .noneMatch(element -> named("RunAsClient", element).findAny().isPresent());
  }

  private static Stream<Annotation> named(String name, AnnotatedElement element) {
    return Stream.of(element.getAnnotations())
        .filter(each -> each.annotationType().getName().equals(API + name));
  }

  private static boolean isTestable(Annotation deployment) {
    try {
      return (Boolean) deployment.annotationType().getMethod("testable").invoke(deployment);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot read " + deployment, e);
    }
  }
}
