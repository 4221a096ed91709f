package org.testgraph.internal.arquillian;

import org.jboss.arquillian.container.test.spi.client.deployment.ApplicationArchiveProcessor;
import org.jboss.arquillian.core.spi.LoadableExtension;

/**
 * Registers the {@link ArchiveProcessor}. Arquillian finds this extension on the class path of the
 * tests.
 */
public final class ArquillianExtension implements LoadableExtension {
  private static final String PROCESSOR =
      "org.jboss.arquillian.container.test.spi.client.deployment.ApplicationArchiveProcessor";

  /** Standalone Arquillian deploys nothing, and lacks the processor's interface. */
  @Override
  public void register(ExtensionBuilder builder) {
    if (Validate.classExists(PROCESSOR)) {
      builder.service(ApplicationArchiveProcessor.class, ArchiveProcessor.class);
    }
  }
}
