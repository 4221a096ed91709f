package org.testgraph.eclipselink;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.testgraph.testing.Calls;
import org.testgraph.testing.Calls.Call;

/**
 * One jar serves EclipseLink 4 and 5, whose internals differ in their signatures. This checks every
 * call in it, run by a test or not, against the version that the tests have.
 */
class LinkageTest {
  private static final String ECLIPSELINK = "org/eclipse/persistence/";

  @Test
  void everyCallIntoEclipseLinkResolves() throws Exception {
    assertThat(org.eclipse.persistence.Version.getVersion())
        .startsWith(System.getProperty("test.eclipselink", ""));
    assertThat(Calls.all())
        .filteredOn(
            call -> call.owner().startsWith(ECLIPSELINK) || call.owner().endsWith("/OrderedCommit"))
        .isNotEmpty()
        .filteredOn(call -> !Calls.resolves(call))
        .isEmpty();
  }

  @Test
  void onlyOnePackageKnowsEclipseLink() throws Exception {
    assertThat(Calls.all())
        .filteredOn(call -> call.owner().startsWith(ECLIPSELINK))
        .extracting(Call::caller)
        .allMatch(caller -> caller.startsWith("org/testgraph/internal/eclipselink/"));
  }

  @Test
  void hibernateIsNotOnTheClassPath() {
    assertThat(getClass().getResource("/org/hibernate/Session.class")).isNull();
  }
}
