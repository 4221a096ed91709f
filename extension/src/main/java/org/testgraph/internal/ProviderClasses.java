package org.testgraph.internal;

import org.testgraph.GraphException;

/** Whether a provider's own classes can be used. A server may run one and hide it from the jar. */
enum ProviderClasses {
  // Open Liberty shows the internal packages, and hides the public ones.
  ECLIPSELINK("EclipseLink", "org.eclipse.persistence.descriptors.ClassDescriptor"),
  HIBERNATE("Hibernate", "org.hibernate.engine.spi.SessionImplementor");

  private final String provider;
  private final boolean visible;

  ProviderClasses(String provider, String sample) {
    this.provider = provider;
    this.visible = loads(sample);
  }

  private static boolean loads(String name) {
    try {
      Class.forName(name, false, ProviderClasses.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError hidden) {
      return false;
    }
  }

  void requireVisible() {
    if (!visible) {
      throw new GraphException(
          "The persistence unit runs on %s, whose classes are hidden from the testgraph jar. On Open Liberty, add <classloader apiTypeVisibility=\"+third-party\"/> to the application in server.xml. Elsewhere, put the jar where it sees the provider's."
              .formatted(provider));
    }
  }
}
