package org.testgraph.internal.plan;

import java.util.function.Supplier;
import org.testgraph.Plan;

/** Logs each operation's plan at DEBUG, to the logger {@code org.testgraph}. */
public final class PlanLog {
  private static final System.Logger LOGGER = System.getLogger("org.testgraph");

  private PlanLog() {}

  public static void log(String operation, Supplier<Plan> plan) {
    LOGGER.log(System.Logger.Level.DEBUG, () -> operation + ":\n" + plan.get());
  }
}
