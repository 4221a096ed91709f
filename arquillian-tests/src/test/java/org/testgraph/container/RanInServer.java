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
    String domain = System.getProperty("com.sun.aas.instanceRoot");
    if (domain != null) {
      Files.writeString(Path.of(domain, "logs", name), "");
    } else if (!Files.deleteIfExists(
        Path.of(System.getProperty("glassfish.home"), "glassfish/domains/domain1/logs", name))) {
      throw new AssertionError(name + " did not run in the server. See the server's log.");
    }
  }
}
