package org.testgraph.internal.cdi.server;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.SynchronizationType;
import jakarta.persistence.spi.PersistenceUnitInfo;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.testgraph.GraphException;
import org.testgraph.internal.cdi.module.DeclaredUnit;
import org.testgraph.internal.cdi.module.Locations;
import org.testgraph.internal.transaction.Jndi;
import org.testgraph.internal.transaction.WildFly;

/**
 * A unit that WildFly has started, as read from the server's registry. No standard API gives a
 * unit's EntityManager to a class that declares no persistence context, or tells which archive a
 * Hibernate factory came from.
 *
 * @param scopedName the server's own name for the unit, such as {@code shop.ear/web.war#orders}
 */
public record WildFlyUnit(String scopedName, String archive, EntityManagerFactory factory) {
  /**
   * The running unit for a declared unit. The result is empty on another server, and if the unit is
   * not running.
   */
  public static Optional<WildFlyUnit> of(DeclaredUnit unit) {
    return named(unit.name()).stream()
        .filter(each -> each.archive.equals(unit.archive()))
        .findAny();
  }

  /** The running units of that name, in all applications of the server. */
  static List<WildFlyUnit> named(String name) {
    if (!WildFly.isPresent()) {
      return List.of();
    }
    try {
      Object registry =
          WildFly.jpaClass("subsystem.PersistenceUnitRegistryImpl").getField("INSTANCE").get(null);
      List<WildFlyUnit> units = new ArrayList<>();
      for (Object service : ((Map<?, ?>) read(registry, "registry")).values().toArray()) {
        PersistenceUnitInfo info = (PersistenceUnitInfo) read(service, "pu");
        if (info.getPersistenceUnitName().equals(name)
            && call(service, "getEntityManagerFactory") instanceof EntityManagerFactory factory) {
          String scopedName = (String) call(service, "getScopedPersistenceUnitName");
          String archive = Locations.of(info.getPersistenceUnitRootUrl(), "");
          units.add(new WildFlyUnit(scopedName, archive, factory));
        }
      }
      return units;
    } catch (ReflectiveOperationException e) {
      throw unknownVersion(e);
    }
  }

  /** Whether the given factory, which may be a CDI proxy, is this unit's factory. */
  @SuppressWarnings("ReferenceEquality")
  boolean has(EntityManagerFactory other) {
    return factory.isOpen() && factory.getMetamodel() == other.getMetamodel();
  }

  /**
   * Builds the EntityManager that the server injects for a transaction-scoped {@code
   * PersistenceContext}.
   */
  EntityManager entityManager(SynchronizationType synchronization) {
    try {
      return (EntityManager)
          WildFly.jpaClass(WildFly.TRANSACTION_SCOPED)
              .getConstructors()[0]
              .newInstance(
                  scopedName,
                  new HashMap<>(),
                  factory,
                  synchronization,
                  Jndi.lookUp(WildFly.SYNCHRONIZATION_REGISTRY).orElseThrow(),
                  Jndi.lookUp(WildFly.TRANSACTION_MANAGER).orElseThrow());
    } catch (ReflectiveOperationException | IllegalArgumentException e) {
      throw unknownVersion(e);
    }
  }

  /**
   * Whether the EntityManager is the server's transaction-scoped EntityManager for this unit.
   * Asking the EntityManager for its factory would give the transaction a persistence context, and
   * an unsynchronized or extended context could then no longer join that transaction.
   */
  boolean isBehind(EntityManager em, SynchronizationType synchronization) {
    try {
      return WildFly.jpaClass(WildFly.TRANSACTION_SCOPED).isInstance(em)
          && scopedName.equals(read(em, "puScopedName"))
          && synchronization.equals(call(em, "getSynchronizationType"));
    } catch (ReflectiveOperationException e) {
      throw unknownVersion(e);
    }
  }

  /**
   * The extended context of the innermost stateful bean on this thread. A look-up by name would
   * make a new context.
   */
  Optional<EntityManager> extendedContext() {
    try {
      Class<?> stack = WildFly.jpaClass("container.SFSBCallStack");
      var contexts = (Map<?, ?>) stack.getMethod("currentSFSBCallStackInvocation").invoke(null);
      return Optional.ofNullable(contexts).map(each -> (EntityManager) each.get(scopedName));
    } catch (ReflectiveOperationException e) {
      throw unknownVersion(e);
    }
  }

  private static Object read(Object owner, String name) throws ReflectiveOperationException {
    Field field = owner.getClass().getDeclaredField(name);
    field.setAccessible(true);
    return field.get(owner);
  }

  private static Object call(Object owner, String getter) throws ReflectiveOperationException {
    return owner.getClass().getMethod(getter).invoke(owner);
  }

  private static GraphException unknownVersion(Exception cause) {
    return new GraphException(
        "TestGraph cannot read the persistence units of this version of WildFly (%s). Add an EntityManager producer with the same @TestGraph qualifier as the injection point."
            .formatted(cause));
  }
}
