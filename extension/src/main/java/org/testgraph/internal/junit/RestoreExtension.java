package org.testgraph.internal.junit;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestInstancePreDestroyCallback;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.commons.support.HierarchyTraversalMode;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.internal.junit.Host.Start;
import org.testgraph.junit.RestoreDatabase;

/**
 * Tells a {@link ClassRun} what JUnit is doing. Another extension may supply the unit after this
 * extension was called, so a snapshot is asked for again just before the test's own code runs.
 */
public final class RestoreExtension
    implements BeforeAllCallback,
        BeforeEachCallback,
        BeforeTestExecutionCallback,
        InvocationInterceptor,
        TestInstancePreDestroyCallback,
        AfterAllCallback,
        ParameterResolver {
  private static final ExtensionContext.Namespace NAMESPACE =
      ExtensionContext.Namespace.create(RestoreExtension.class);

  @Override
  public void beforeAll(ExtensionContext context) {
    if (!AnnotationSupport.findAnnotatedMethods(
            context.getRequiredTestClass(), BeforeAll.class, HierarchyTraversalMode.TOP_DOWN)
        .isEmpty()) {
      runOf(context).beforeSetUp(Start.NEVER);
    }
  }

  @Override
  public void interceptBeforeAllMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    runOf(context).beforeSetUp(Start.NEVER);
    invocation.proceed();
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    ClassRun run = runOf(context);
    context.getStore(NAMESPACE).put(EndOfTest.class, new EndOfTest(run));
    run.beforeTest();
  }

  @Override
  public void interceptBeforeEachMethod(
      Invocation<Void> invocation,
      ReflectiveInvocationContext<Method> method,
      ExtensionContext context)
      throws Throwable {
    beforeTestExecution(context);
    invocation.proceed();
  }

  @Override
  public void beforeTestExecution(ExtensionContext context) {
    ClassRun run = runOf(context);
    if (!run.beforeTest() && !runsElsewhere(context)) {
      throw run.unit.missing();
    }
  }

  /**
   * Ends the test. JUnit calls this method after every extension's after-each callback, and before
   * {@code @AutoClose} closes a field.
   */
  @Override
  public void preDestroyTestInstance(ExtensionContext context) {
    Optional.ofNullable(context.getStore(NAMESPACE).get(EndOfTest.class, EndOfTest.class))
        .ifPresent(EndOfTest::close);
  }

  /**
   * Ends a test when JUnit closes the test's store, which happens even if the test's instance lives
   * on.
   */
  @SuppressWarnings("deprecation") // JUnit closes an AutoCloseable only from 5.13 on
  private record EndOfTest(ClassRun run)
      implements ExtensionContext.Store.CloseableResource, AutoCloseable {
    @Override
    public void close() {
      run.afterTest();
    }
  }

  @Override
  public void afterAll(ExtensionContext context) {
    ClassRun.afterClass(context.getRequiredTestClass());
  }

  /** A parameter with an annotation is left to the host's injection. */
  @Override
  public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
    Class<?> type = parameter.getParameter().getType();
    return parameter.getDeclaringExecutable() instanceof Method
        && parameter.getParameter().getAnnotations().length == 0
        && (type == EntityPersister.class
            || (type == Snapshot.class && context.getTestMethod().isPresent()));
  }

  @Override
  public @Nullable Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
    ClassRun run = runOf(context);
    if (runsElsewhere(context) && run.unit.find(Start.NEVER).isEmpty()) {
      return null;
    }
    if (context.getTestMethod().isEmpty()) {
      run.beforeSetUp(Start.IF_NEEDED);
    }
    return parameter.getParameter().getType() == Snapshot.class ? run.snapshot() : run.persister();
  }

  private static ClassRun runOf(ExtensionContext context) {
    List<Class<?>> classes = classesOf(context);
    String unitName =
        classes.stream()
            .flatMap(type -> AnnotationSupport.findAnnotation(type, RestoreDatabase.class).stream())
            .map(RestoreDatabase::unitName)
            .findFirst()
            .orElse("");
    ClassRun run = ClassRun.of(context.getRequiredTestClass(), unitName);
    List<Object> instancesAndClasses = new ArrayList<>();
    context.getTestInstances().ifPresent(all -> instancesAndClasses.addAll(all.getAllInstances()));
    Collections.reverse(instancesAndClasses);
    instancesAndClasses.addAll(classes);
    run.unit.instancesAndClasses = instancesAndClasses;
    if (runsElsewhere(context)) {
      run.unit.host = null; // an embedded server's CDI may be visible to the client
    }
    return run;
  }

  private static boolean runsElsewhere(ExtensionContext context) {
    return Arquillian.runsElsewhere(context, classesOf(context));
  }

  /** The test's class, and the classes that it is nested in. */
  private static List<Class<?>> classesOf(ExtensionContext context) {
    return Stream.iterate(context, Objects::nonNull, each -> each.getParent().orElse(null))
        .<Class<?>>flatMap(each -> each.getTestClass().stream())
        .distinct()
        .toList();
  }
}
