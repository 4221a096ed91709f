package org.testgraph.benchmark;

import java.util.Locale;
import java.util.Map;
import org.testgraph.testing.Engine;

/** A provider on a database. */
enum Platform {
  DERBY("eclipselink", Engine.DERBY, 20),
  H2("eclipselink", Engine.H2, 60),
  POSTGRES("eclipselink", Engine.POSTGRES, 14),
  HIBERNATE_H2("hibernate", Engine.H2, 60),
  HIBERNATE_POSTGRES("hibernate", Engine.POSTGRES, 30),
  HIBERNATE_MYSQL("hibernate", Engine.MYSQL, 14);

  final String provider;
  final Engine engine;

  /** The shorter a round is, the more of them pass before the JIT compiler has caught up. */
  final int rounds;

  Platform(String provider, Engine engine, int rounds) {
    this.rounds = rounds;
    this.provider = provider;
    this.engine = engine;
  }

  /**
   * Hibernate's users turn batching on, so the hand-written code gets it too. Its cache is off by
   * default.
   */
  Map<String, String> settings() {
    return provider.equals("hibernate")
        ? Map.of(
            "hibernate.jdbc.batch_size",
            "500",
            "hibernate.order_inserts",
            "true",
            "hibernate.cache.use_second_level_cache",
            "false",
            "hibernate.order_updates",
            "true")
        : Map.of();
  }

  /** MySQL needs a server that is running already. */
  boolean isAvailable() {
    return engine != Engine.MYSQL || System.getenv("TEST_MYSQL_URL") != null;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
