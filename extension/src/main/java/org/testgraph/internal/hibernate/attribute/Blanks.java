package org.testgraph.internal.hibernate.attribute;

import java.lang.reflect.Constructor;
import java.util.Optional;

/** Makes objects as deserialization does, so that none of the application's code runs. */
public final class Blanks {
  private Blanks() {}

  /** An instance with no field set; empty if this JVM has no way to make one. */
  public static Optional<Object> of(Class<?> type) {
    try {
      // Through the boot loader, because a server may hide the package from an application.
      Class<?> factory = Class.forName("sun.reflect.ReflectionFactory", true, null);
      Object constructor =
          factory
              .getMethod("newConstructorForSerialization", Class.class, Constructor.class)
              .invoke(
                  factory.getMethod("getReflectionFactory").invoke(null),
                  type,
                  Object.class.getConstructor());
      return Optional.of(((Constructor<?>) constructor).newInstance());
    } catch (ReflectiveOperationException | SecurityException none) {
      return Optional.empty();
    }
  }
}
