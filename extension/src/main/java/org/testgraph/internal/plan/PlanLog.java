package org.testgraph.internal.plan;

import java.util.function.Supplier;
import org.testgraph.Plan;
import org.testgraph.internal.model.support.Log;

/** Logs each operation's plan at DEBUG, to the logger {@code org.testgraph}. */
public final class PlanLog {

  private PlanLog() {}

  public static void log(String operation, Supplier<Plan> plan) {
    Log.LOGGER.log(System.Logger.Level.DEBUG, () -> operation + ":\n" + plan.get());
  }
}
