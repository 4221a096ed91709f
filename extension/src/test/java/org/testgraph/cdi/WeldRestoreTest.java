package org.testgraph.cdi;

import static org.assertj.core.api.Assertions.assertThat;

import org.jboss.weld.junit5.EnableWeld;
import org.jboss.weld.junit5.ExplicitParamInjection;
import org.jboss.weld.junit5.WeldInitiator;
import org.jboss.weld.junit5.WeldSetup;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.RepeatedTest;
import org.testgraph.EntityPersister;
import org.testgraph.Snapshot;
import org.testgraph.cdi.Shop.Invoice;
import org.testgraph.junit.RestoreDatabase;

/** Weld stops after each test, and in this order of annotations before JUnit calls TestGraph. */
@RestoreDatabase
@EnableWeld
@ExplicitParamInjection
class WeldRestoreTest {
  private static Runnable restore;

  @WeldSetup
  WeldInitiator weld =
      WeldInitiator.of(WeldInitiator.createWeld().enableDiscovery().addBeanClass(getClass()));

  @BeforeAll
  static void useTheShop() {
    restore = Shop.useUnits("one");
  }

  @AfterAll
  static void restore() {
    try {
      assertThat(Shop.rows("shop")).isZero();
    } finally {
      restore.run();
    }
  }

  @RepeatedTest(2)
  void eachTestFindsTheDatabaseEmpty(EntityPersister persister, Snapshot snapshot) {
    persister.create(Invoice.class);

    assertThat(Shop.rows("shop")).isEqualTo(2);
    assertThat(snapshot.diff().inserted(Invoice.class)).hasSize(1);
  }
}
