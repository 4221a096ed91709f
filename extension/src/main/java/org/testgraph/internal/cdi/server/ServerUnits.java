package org.testgraph.internal.cdi.server;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import jakarta.persistence.SynchronizationType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.Providers;
import org.testgraph.internal.cdi.module.DeclaredUnit;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.transaction.Jndi;
import org.testgraph.internal.transaction.WildFly;

/**
 * Finds the container's own EntityManager for a unit, which is in the caller's persistence context.
 * A JNDI name may mean another unit in each component, so each result of a look-up is checked.
 */
public final class ServerUnits {
  /** A class that asks for a unit. The class is null for a look-up. */
  public record Request(@Nullable Class<?> asker, DeclaredUnit unit) {}

  private final ContextReferences references;

  /** The results of earlier look-ups, for threads on which the server resolves no names. */
  private final Map<Request, EntityManager> foundEarlier = new ConcurrentHashMap<>();

  public ServerUnits(ContextReferences references) {
    this.references = references;
  }

  /**
   * The source of the container's EntityManager, or empty if the server has not deployed the unit.
   */
  public Optional<EntityManagerSource> find(Viewpoint from, DeclaredUnit unit) {
    Request request = new Request(from.asker(), unit);
    ContextReference applicationWide =
        ContextReference.ordinary("java:app/env/persistence/" + unit.name(), unit);
    Optional<EntityManager> found =
        Stream.of(
                references.of(from.asker()).stream(), references.all(), Stream.of(applicationWide))
            .flatMap(Function.identity())
            .filter(reference -> reference.isOrdinary() && reference.mayBeTo(unit))
            .distinct()
            .flatMap(reference -> lookUp(reference, from, unit).stream())
            .findFirst()
            .or(() -> Optional.ofNullable(foundEarlier.get(request)))
            .or(() -> wrapper(unit, SynchronizationType.SYNCHRONIZED));
    found.ifPresent(em -> foundEarlier.putIfAbsent(request, em));
    return found.map(em -> new CallersContext(em, from, unit));
  }

  /**
   * Whether the factory belongs to the unit, and not to another module's unit of the same name.
   * WildFly is asked first, because it knows the archive where Hibernate does not.
   */
  public static boolean serves(EntityManagerFactory factory, DeclaredUnit unit) {
    for (WildFlyUnit running : WildFlyUnit.named(unit.name())) {
      if (running.has(factory)) {
        return running.archive().equals(unit.archive());
      }
    }
    return unit.describes(factory);
  }

  private static Optional<EntityManager> lookUp(
      ContextReference reference, Viewpoint from, DeclaredUnit unit) {
    Optional<WildFlyUnit> running = WildFlyUnit.of(unit);
    return Jndi.lookUp(reference.jndiName())
        .filter(EntityManager.class::isInstance)
        .map(EntityManager.class::cast)
        .filter(
            em ->
                WildFly.isPresent()
                    ? running.isPresent() && running.get().isBehind(em, reference.synchronization())
                    : isOf(unit, em, isSurelyTo(unit, reference, from)));
  }

  private static Optional<EntityManager> wrapper(
      DeclaredUnit unit, SynchronizationType synchronization) {
    return WildFly.isPresent()
        ? WildFlyUnit.of(unit).map(running -> running.entityManager(synchronization))
        : GlassFishUnits.find(unit.name(), synchronization)
            .filter(em -> isOf(unit, em, /* expected= */ true));
  }

  private static boolean isSurelyTo(DeclaredUnit unit, ContextReference reference, Viewpoint from) {
    return reference.names(unit) || from.units().size() == 1;
  }

  /**
   * Whether the EntityManager belongs to the unit. If it is {@code expected} to, an unsupported
   * provider is refused rather than passed over.
   */
  private static boolean isOf(DeclaredUnit unit, EntityManager em, boolean expected) {
    try {
      return serves(expected ? Providers.factoryOf(em) : em.getEntityManagerFactory(), unit);
    } catch (IllegalStateException notInThisModule) {
      return false;
    }
  }

  /**
   * Gives the ordinary persistence context, unless the current caller has an extended or an
   * unsynchronized context.
   */
  private final class CallersContext implements EntityManagerSource {
    private final EntityManager ordinary;
    private final Viewpoint from;
    private final DeclaredUnit unit;

    CallersContext(EntityManager ordinary, Viewpoint from, DeclaredUnit unit) {
      this.ordinary = ordinary;
      this.from = from;
      this.unit = unit;
    }

    @Override
    public EntityManager get() {
      List<ContextReference> callers = callers();
      return extended(callers).or(() -> unsynchronized(callers)).orElse(ordinary);
    }

    /**
     * Without a transaction, GlassFish ties the context to the request. The context is then missing
     * on other threads, and is closed twice if a managed executor's task uses it too.
     */
    @Override
    public boolean readsInTransaction() {
      return extended(callers()).isEmpty();
    }

    private List<ContextReference> callers() {
      if (references.areAllOrdinary()) {
        return List.of();
      }
      List<ContextReference> own = references.of(from.asker(), unit);
      return own.isEmpty() ? references.ofNearestCaller(unit) : own;
    }

    private Optional<EntityManager> extended(List<ContextReference> callers) {
      if (WildFly.isPresent()) {
        return callers.stream().anyMatch(ContextReference::extended)
                && references.isExtendedInCurrentEjb(unit)
            ? WildFlyUnit.of(unit).flatMap(WildFlyUnit::extendedContext)
            : Optional.empty();
      }
      return callers.stream()
          .filter(ContextReference::extended)
          .flatMap(reference -> lookUp(reference, from, unit).stream())
          // The delegate is null in a stateful bean that does not have this context.
          .filter(em -> em.getDelegate() != null)
          .findFirst();
    }

    private Optional<EntityManager> unsynchronized(List<ContextReference> callers) {
      for (ContextReference reference : callers) {
        if (reference.unsynchronized() && !reference.extended()) {
          Optional<EntityManager> bound = lookUp(reference, from, unit);
          if (bound.isPresent()) {
            return bound;
          }
          if (isSurelyTo(unit, reference, from)) {
            return wrapper(unit, SynchronizationType.UNSYNCHRONIZED);
          }
        }
      }
      return Optional.empty();
    }
  }
}
