package org.testgraph.internal.cdi.module;

import java.util.Objects;
import java.util.function.Supplier;

/** Compares class loaders, and switches the thread's context class loader. */
public final class ClassLoaders {
  private ClassLoaders() {}

  public static ClassLoader ofThread() {
    return Objects.requireNonNullElse(
        Thread.currentThread().getContextClassLoader(), ClassLoaders.class.getClassLoader());
  }

  public static boolean sees(ClassLoader loader, Class<?> type) {
    try {
      return Class.forName(type.getName(), false, loader) == type;
    } catch (ClassNotFoundException | LinkageError e) {
      return false;
    }
  }

  public static boolean isAtOrBelow(ClassLoader loader, ClassLoader ancestor) {
    for (ClassLoader each = loader; each != null; each = each.getParent()) {
      if (each == ancestor) {
        return true;
      }
    }
    return false;
  }

  /**
   * Runs the work with a context class loader, through which providers and producers find their
   * descriptors.
   */
  public static <T> T with(ClassLoader loader, Supplier<T> work) {
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    thread.setContextClassLoader(loader);
    try {
      return work.get();
    } finally {
      thread.setContextClassLoader(before);
    }
  }
}
