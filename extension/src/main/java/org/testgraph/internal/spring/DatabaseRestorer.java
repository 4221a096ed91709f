package org.testgraph.internal.spring;

import java.util.Optional;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.jdbc.Sql;
import org.springframework.test.context.support.AbstractTestExecutionListener;
import org.testgraph.internal.junit.ClassRun;
import org.testgraph.internal.junit.Host.Start;
import org.testgraph.junit.RestoreDatabase;

/**
 * Tells {@code @RestoreDatabase} what Spring is doing. Spring runs this listener for every test.
 */
public final class DatabaseRestorer extends AbstractTestExecutionListener {
  /**
   * This listener begins before the test's transaction (4000) and its scripts (5000). It ends after
   * them and after the {@link FixtureCloser}, and before a dirty context is closed (3000).
   */
  @Override
  public int getOrder() {
    return 3400;
  }

  @Override
  public void beforeTestClass(TestContext test) {
    Optional<ClassRun> run = runOf(test);
    if (run.isPresent() && hasScriptsForClass(test.getTestClass())) {
      run.get().beforeSetUp(Start.IF_NEEDED);
    }
  }

  private static boolean hasScriptsForClass(Class<?> type) {
    return TestContextAnnotationUtils.getMergedRepeatableAnnotations(type, Sql.class).stream()
        .anyMatch(script -> script.executionPhase() == Sql.ExecutionPhase.BEFORE_TEST_CLASS);
  }

  @Override
  public void beforeTestMethod(TestContext test) {
    runOf(test).ifPresent(ClassRun::beforeTest);
  }

  @Override
  public void afterTestMethod(TestContext test) {
    runOf(test).ifPresent(ClassRun::afterTest);
  }

  @Override
  public void afterTestClass(TestContext test) {
    ClassRun.afterClass(test.getTestClass());
  }

  private static Optional<ClassRun> runOf(TestContext test) {
    RestoreDatabase wish =
        TestContextAnnotationUtils.findMergedAnnotation(test.getTestClass(), RestoreDatabase.class);
    if (wish == null) {
      return Optional.empty();
    }
    ClassRun run = ClassRun.of(test.getTestClass(), wish.unitName());
    run.runsIn(new ContextHost(test));
    return Optional.of(run);
  }
}
