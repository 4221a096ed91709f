package org.testgraph.internal.spring;

import java.util.Objects;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.support.AbstractTestExecutionListener;
import org.testgraph.internal.host.FixtureClosing;

/**
 * Closes the injected fixtures after each test method. Spring runs this listener for every test.
 */
public final class FixtureCloser extends AbstractTestExecutionListener {

  /**
   * Listeners end in reverse order. So the fixtures close after the test's transaction has ended
   * (4000), whose rollback would undo a clean-up, and before a dirty context is closed (3000).
   */
  @Override
  public int getOrder() {
    return 3500;
  }

  @Override
  public void beforeTestMethod(TestContext test) {
    fixturesOf(test).forEach(OpenFixtures::testBegins);
  }

  @Override
  public void afterTestMethod(TestContext test) {
    FixtureClosing.closeOrThrow(
        fixturesOf(test).flatMap(OpenFixtures::testEnds), OpenFixtures.Entry::closeUnlessInUse);
  }

  /** Deletes the rows that an after-all method has saved. */
  @Override
  public void afterTestClass(TestContext test) {
    afterTestMethod(test);
  }

  private static Stream<OpenFixtures> fixturesOf(TestContext test) {
    String name = OpenFixtures.class.getName();
    return test.hasApplicationContext()
        ? Stream.iterate(
                test.getApplicationContext(), Objects::nonNull, ApplicationContext::getParent)
            .filter(context -> context.containsLocalBean(name))
            .map(context -> context.getBean(name, OpenFixtures.class))
        : Stream.empty();
  }
}
