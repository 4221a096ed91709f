package org.testgraph.internal.cdi;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import jakarta.persistence.PersistenceContextType;
import jakarta.persistence.SynchronizationType;
import java.lang.reflect.Field;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import javax.naming.InitialContext;
import javax.naming.NamingException;

/**
 * Finds the container's own EntityManager for a unit, which is in the caller's persistence context.
 */
final class ServerUnits {
  static final String REGISTRY = "java:comp/TransactionSynchronizationRegistry";

  /**
   * The JNDI name of a {@code PersistenceContext} reference, and the unit that it names, if any.
   */
  private record Reference(String jndiName, String unitName) {}

  private final Queue<Reference> references = new ConcurrentLinkedQueue<>();

  static boolean isInServer() {
    return lookUp(REGISTRY).isPresent();
  }

  @SuppressWarnings("BanJNDI") // the names are the application's own, and all are local
  static Optional<Object> lookUp(String name) {
    try {
      return Optional.ofNullable(InitialContext.doLookup(name));
    } catch (NamingException notBound) {
      return Optional.empty();
    }
  }

  void noteReferences(Class<?> type) {
    for (Class<?> each = type; each != null; each = each.getSuperclass()) {
      for (Field field : each.getDeclaredFields()) {
        PersistenceContext context = field.getAnnotation(PersistenceContext.class);
        if (context != null
            && context.type() == PersistenceContextType.TRANSACTION
            && context.synchronization() == SynchronizationType.SYNCHRONIZED) {
          String name =
              context.name().isEmpty() ? each.getName() + "/" + field.getName() : context.name();
          references.add(
              new Reference(
                  name.startsWith("java:") ? name : "java:comp/env/" + name, context.unitName()));
        }
      }
    }
  }

  /** The standard ways first; empty if the server has not deployed the unit. */
  Optional<EntityManager> find(String unitName, boolean isOnlyUnit) {
    Stream<String> declared =
        references.stream()
            .filter(
                reference ->
                    reference.unitName.equals(unitName)
                        || (isOnlyUnit && reference.unitName.isEmpty()))
            .map(Reference::jndiName);
    return Stream.concat(declared, Stream.of("java:app/env/persistence/" + unitName))
        .flatMap(name -> lookUp(name).stream())
        .filter(EntityManager.class::isInstance)
        .map(EntityManager.class::cast)
        .findFirst()
        .or(() -> GlassFishUnits.find(unitName));
  }
}
