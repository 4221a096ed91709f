package org.testgraph.internal.hibernate;

import org.hibernate.boot.Metadata;
import org.hibernate.boot.spi.BootstrapContext;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.integrator.spi.Integrator;
import org.hibernate.service.spi.SessionFactoryServiceRegistry;
import org.testgraph.internal.hibernate.write.UnitEvents;
import org.testgraph.internal.model.support.Log;
import org.testgraph.internal.model.support.Switch;

/** Found by Hibernate as a unit starts. Only an integrator is handed the whole mapping. */
public final class UnitIntegrator implements Integrator {
  /**
   * With a version that TestGraph cannot serve the unit starts as it is, and each call is refused.
   */
  @Override
  public void integrate(
      Metadata metadata, BootstrapContext bootstrap, SessionFactoryImplementor factory) {
    if (Versions.isKnown()
        && !isReactive(factory)
        && !Switch.isOff(factory.getProperties().get(Switch.PROPERTY))) {
      try {
        UnitEvents.register(factory, metadata);
      } catch (LinkageError other) {
        Log.LOGGER.log(
            System.Logger.Level.DEBUG, "This version of Hibernate is not served.", other);
      }
    }
  }

  /** Hibernate Reactive casts each listener to a type of its own. */
  private static boolean isReactive(SessionFactoryImplementor factory) {
    return factory.getClass().getName().startsWith("org.hibernate.reactive.");
  }

  /** What Hibernate 5 calls. */
  @Override
  @SuppressWarnings({"deprecation", "removal"})
  public void integrate(
      Metadata metadata,
      SessionFactoryImplementor factory,
      SessionFactoryServiceRegistry services) {}

  @Override
  public void disintegrate(
      SessionFactoryImplementor factory, SessionFactoryServiceRegistry services) {}
}
