package org.testgraph.internal.model.support;

/** TestGraph's one logger. */
public final class Log {
  public static final System.Logger LOGGER = System.getLogger("org.testgraph");

  private Log() {}

  public static void warn(String message) {
    LOGGER.log(System.Logger.Level.WARNING, message);
  }

  public static void warn(String message, Throwable cause) {
    LOGGER.log(System.Logger.Level.WARNING, message, cause);
  }
}
