package org.testgraph.container.apps;

import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** Runs work as a ForkJoinPool does whose threads are older than the application. */
public final class Threads {
  private Threads() {}

  public static <T> T outsideTheApplication(Callable<T> work) throws Exception {
    FutureTask<T> task = new FutureTask<>(work);
    Thread thread = new Thread(null, task, "outside", 0, false);
    thread.setContextClassLoader(ClassLoader.getSystemClassLoader());
    thread.start();
    return task.get();
  }
}
