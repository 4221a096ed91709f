package org.testgraph.benchmark;

import java.util.Locale;
import java.util.Map;
import org.testgraph.testing.Engine;

/** A provider on a database. */
enum Platform {
  DERBY("eclipselink", Engine.DERBY),
  H2("eclipselink", Engine.H2),
  POSTGRES("eclipselink", Engine.POSTGRES),
  HIBERNATE_H2("hibernate", Engine.H2),
  HIBERNATE_POSTGRES("hibernate", Engine.POSTGRES);

  final String provider;
  final Engine engine;

  Platform(String provider, Engine engine) {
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

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
