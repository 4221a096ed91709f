package org.testgraph.internal.quarkus;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.cdi.bean.SetUpBeans;
import org.testgraph.internal.host.SetUps;

/**
 * The EntityManager of one injected persister. The EntityManager is found at first use, when its
 * unit is running.
 */
final class InjectedSource implements EntityManagerSource {

  private final String unitName;
  private final BeanLookup<EntityManager> entityManagers;
  private final BeanLookup<UnaryOperator<EntityPersister>> setUps;
  private volatile @Nullable EntityManager found;

  InjectedSource(BeanManager beans, String unitName) {
    this.unitName = unitName;
    entityManagers = new BeanLookup<>(beans, EntityManager.class, "EntityManager");
    setUps = new BeanLookup<>(beans, SetUpBeans.TYPE, "UnaryOperator<EntityPersister>");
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

  @Override
  public synchronized List<UnaryOperator<EntityPersister>> setUps() {
    String unit = unitName.isEmpty() ? UnitChoice.unitOf(get()) : unitName;
    return SetUps.forUnit(unit, name -> setUps.qualified(name).stream());
  }

  synchronized void release() {
    setUps.release();
    entityManagers.release();
  }
}
