package org.testgraph.internal.model.support;

import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;

/** The unit property that turns TestGraph off. */
public final class Switch {
  public static final String PROPERTY = "testgraph.enabled";

  private Switch() {}

  public static boolean isOff(@Nullable Object setting) {
    return setting != null && setting.toString().strip().equalsIgnoreCase("false");
  }

  /** Refuses a call unless the unit's value of the property is true or missing. */
  public static void check(@Nullable Object setting) {
    if (isOff(setting)) {
      throw new GraphException(
          "TestGraph is turned off in this unit by %s=false. Take that property out to make calls."
              .formatted(PROPERTY));
    }
    if (setting != null && !setting.toString().strip().equalsIgnoreCase("true")) {
      throw new GraphException(
          "The unit property %s is '%s'. Set it to true or false.".formatted(PROPERTY, setting));
    }
  }
}
