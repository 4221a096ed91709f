package org.testgraph.cdi;

import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Weld SE for one test, with the units of {@link Shop#useUnits}. */
final class Container implements AfterEachCallback {
  private Runnable restore = () -> {};
  private WeldContainer weld;

  /** Discovery stays on, so that the extension is found as a service, as it is for users. */
  <T> T start(String units, Class<T> client, Class<?>... more) {
    restore = Shop.useUnits(units);
    weld = new Weld().addBeanClass(client).addBeanClasses(more).skipShutdownHook().initialize();
    return weld.select(client).get();
  }

  WeldContainer weld() {
    return weld;
  }

  void stop() {
    if (weld != null && weld.isRunning()) {
      weld.shutdown();
    }
  }

  @Override
  public void afterEach(ExtensionContext context) {
    stop();
    restore.run();
  }
}
