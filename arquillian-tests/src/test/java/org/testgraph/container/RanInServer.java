package org.testgraph.container;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * Fails a test that never ran in the server. Arquillian reports one as passed if the server cannot
 * load its class, so the server leaves a file for each test, and the client looks for it.
 */
public class RanInServer implements AfterEachCallback {
  @Override
  public void afterEach(ExtensionContext context) throws IOException {
    String name =
        context.getRequiredTestClass().getSimpleName()
            + "."
            + context.getRequiredTestMethod().getName();
    String instance =
        System.getProperty("com.sun.aas.instanceRoot", System.getProperty("jboss.server.base.dir"));
    if (instance != null) {
      Files.writeString(Path.of(instance, name), "");
      return;
    }
    Path home = Path.of(System.getProperty("server.home"));
    if (!Files.deleteIfExists(home.resolve("glassfish/domains/domain1/" + name))
        && !Files.deleteIfExists(home.resolve("standalone/" + name))) {
      throw new AssertionError(name + " did not run in the server. See the server's log.");
    }
  }
}
