package org.testgraph.internal.cdi.server;

import jakarta.persistence.SynchronizationType;
import org.testgraph.internal.cdi.module.DeclaredUnit;

/**
 * A component's reference to a container-managed persistence context.
 *
 * @param name the declared name, which is mostly relative to {@code java:comp/env}
 * @param unitName empty, a unit's name, or a path and a name with {@code #} between them
 */
record ContextReference(String name, String unitName, boolean extended, boolean unsynchronized) {

  static ContextReference ordinary(String name, DeclaredUnit unit) {
    return new ContextReference(
        name, unit.name(), /* extended= */ false, /* unsynchronized= */ false);
  }

  String jndiName() {
    return name.startsWith("java:") ? name : "java:comp/env/" + name;
  }

  /**
   * Whether the reference gets the same persistence context as a component that declares no
   * reference.
   */
  boolean isOrdinary() {
    return !extended && !unsynchronized;
  }

  SynchronizationType synchronization() {
    return unsynchronized ? SynchronizationType.UNSYNCHRONIZED : SynchronizationType.SYNCHRONIZED;
  }

  boolean names(DeclaredUnit unit) {
    return unitName.substring(unitName.indexOf('#') + 1).equals(unit.name());
  }

  boolean mayBeTo(DeclaredUnit unit) {
    return unitName.isEmpty() || names(unit);
  }
}
