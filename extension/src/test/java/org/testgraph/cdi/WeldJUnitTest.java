package org.testgraph.cdi;

import static org.assertj.core.api.Assertions.assertThat;

import jakarta.inject.Inject;
import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;
import org.testgraph.cdi.Shop.Invoice;

/** The fixture in a JUnit 5 test under Weld SE: each test finds the database empty. */
@EnableWeld
class WeldJUnitTest {
  private static Runnable restore;

  // docs:weld
  @WeldSetup
  WeldInitiator weld =
      WeldInitiator.of(WeldInitiator.createWeld().enableDiscovery().addBeanClass(getClass()));

  @Inject @TestGraph Fixture fixture;

  @AfterEach
  void cleanUp() {
    fixture.close();
  }

  // docs:end

  @BeforeAll
  static void useTheShop() {
    restore = Shop.useUnits("one");
  }

  @AfterAll
  static void restore() {
    restore.run();
  }

  @Test
  void whatATestCommitsIsGoneAfterIt() {
    fixture.create(Invoice.class);
    assertThat(Shop.rows("shop")).isEqualTo(2);
    cleanUp();
    assertThat(Shop.rows("shop")).isZero();
  }
}
