package org.testgraph.internal;

import jakarta.persistence.EntityManagerFactory;
import org.testgraph.GraphException;

/** Whether a provider's own classes can be used. A server may run one and hide it from the jar. */
enum ProviderClasses {
  // Open Liberty shows the internal packages, and hides the public ones.
  ECLIPSELINK("EclipseLink", "org.eclipse.persistence.", "descriptors.ClassDescriptor"),
  HIBERNATE("Hibernate", "org.hibernate.", "engine.spi.SessionImplementor");

  private final String provider;
  private final String prefix;
  private final boolean visible;

  ProviderClasses(String provider, String prefix, String sample) {
    this.provider = provider;
    this.prefix = prefix;
    this.visible = loads(prefix + sample);
  }

  private static boolean loads(String name) {
    try {
      Class.forName(name, false, ProviderClasses.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException | LinkageError hidden) {
      return false;
    }
  }

  /** Goes by what the factory hands out, as the factory may be a proxy or a server's wrapper. */
  boolean areBehind(EntityManagerFactory factory) {
    Object own = factory.getPersistenceUnitUtil();
    boolean behind = own != null && own.getClass().getName().startsWith(prefix);
    if (behind && !visible) {
      throw new GraphException(
          "The persistence unit runs on %s, whose classes are hidden from the testgraph jar. On Open Liberty, add <classloader apiTypeVisibility=\"+third-party\"/> to the application in server.xml. Elsewhere, put the jar where it sees the provider's."
              .formatted(provider));
    }
    return behind;
  }
}
