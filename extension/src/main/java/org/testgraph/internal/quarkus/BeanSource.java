package org.testgraph.internal.quarkus;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.util.TypeLiteral;
import jakarta.persistence.EntityManager;
import java.lang.reflect.Type;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.internal.EntityManagerSource;

/** The EntityManager of one injected persister. It is found at first use, once its unit runs. */
final class BeanSource implements EntityManagerSource {
  private static final Type SET_UP = new TypeLiteral<UnaryOperator<EntityPersister>>() {}.getType();

  private final String unitName;
  private final BeanLookup<EntityManager> entityManagers;
  private final BeanLookup<UnaryOperator<EntityPersister>> setUps;
  private volatile @Nullable EntityManager found;

  BeanSource(BeanManager beans, String unitName) {
    this.unitName = unitName;
    entityManagers = new BeanLookup<>(beans, EntityManager.class, "EntityManager");
    setUps = new BeanLookup<>(beans, SET_UP, "UnaryOperator<EntityPersister>");
  }

  @Override
  public EntityManager get() {
    EntityManager em = found;
    return em != null ? em : find();
  }

  private synchronized EntityManager find() {
    EntityManager em = found;
    if (em == null) {
      em = new UnitChoice(entityManagers).choose(unitName);
      found = em;
    }
    return em;
  }

  /** Outside a transaction Quarkus gives the request's session, which is stale, or none at all. */
  @Override
  public boolean readsInTransaction() {
    return true;
  }

  /** The bean that names no unit comes first, so that the unit's own wins. */
  @Override
  public synchronized List<UnaryOperator<EntityPersister>> setUps() {
    return Stream.of("", unitName.isEmpty() ? UnitChoice.unitOf(get()) : unitName)
        .distinct()
        .flatMap(name -> setUps.qualified(name).stream())
        .toList();
  }

  synchronized void release() {
    setUps.release();
    entityManagers.release();
  }
}
