package org.testgraph.internal.cdi.module;

import java.util.Objects;
import java.util.function.Supplier;

/** What the extension needs to know and do about class loaders. */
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

  /** Providers and producers find descriptors through the thread's class loader. */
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
