package org.testgraph.internal.cdi;

import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.Bean;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.testgraph.internal.Calls;
import org.testgraph.internal.EntityManagerSource;

/**
 * Chooses the EntityManager: the application's {@code @TestGraph} producer, else its default one,
 * else the named or only unit.
 */
final class EntityManagers {
  private final Producers producers = new Producers();
  private final ServerUnits server = new ServerUnits();
  private final OwnUnits own = new OwnUnits();

  Producers producers() {
    return producers;
  }

  ServerUnits server() {
    return server;
  }

  /** Throws what {@link #find} would, as far as that can be seen without opening anything. */
  void check(String unitName, BeanManager beans, ClassLoader loader) {
    if (producers.qualified(unitName, beans, loader).isPresent()) {
      return;
    }
    List<Units.Unit> units = Units.visibleTo(loader);
    boolean general = !producers.general(beans, loader).isEmpty();
    if (!general || (!unitName.isEmpty() && !units.isEmpty())) {
      Units.choose(unitName, units);
    }
  }

  /** {@code onProduced} gets the context to release when the EntityManager is no longer needed. */
  EntityManagerSource find(
      String unitName, BeanManager beans, Consumer<CreationalContext<?>> onProduced) {
    ClassLoader loader = Units.contextLoader();
    Optional<Bean<?>> qualified = producers.qualified(unitName, beans, loader);
    for (Bean<?> bean :
        qualified.<List<Bean<?>>>map(List::of).orElseGet(() -> producers.general(beans, loader))) {
      CreationalContext<?> context = beans.createCreationalContext(bean);
      EntityManager em = (EntityManager) beans.getReference(bean, EntityManager.class, context);
      // A producer that names no unit must not lead a persister for one unit to another's database.
      if (qualified.isPresent()
          || unitName.isEmpty()
          || unitName.equals(Calls.provider(em).model().unitName())) {
        onProduced.accept(context);
        return () -> em;
      }
      context.release();
    }
    List<Units.Unit> units = Units.visibleTo(loader);
    Units.Unit unit = Units.choose(unitName, units);
    if (unit.resourceLocal() || !ServerUnits.isInServer()) {
      return own.perThread(unit.name());
    }
    return server
        .find(unit.name(), units.size() == 1)
        .<EntityManagerSource>map(em -> () -> em)
        .orElseGet(() -> own.perTransaction(unit.name()));
  }

  void close() {
    own.close();
  }
}
