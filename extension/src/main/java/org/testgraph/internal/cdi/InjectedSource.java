package org.testgraph.internal.cdi;

import jakarta.enterprise.context.spi.CreationalContext;
import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.persistence.EntityManager;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.EntityManagerSource;

/** The EntityManager of one injected persister, found on first use and again after passivation. */
final class InjectedSource implements EntityManagerSource, Serializable {
  private static final long serialVersionUID = 1L;

  private final String unitName;
  private transient @Nullable EntityManagers entityManagers;
  private transient @Nullable BeanManager beans;
  private transient @Nullable CreationalContext<?> produced;
  private transient volatile @Nullable EntityManagerSource source;

  InjectedSource(EntityManagers entityManagers, BeanManager beans, String unitName) {
    this.entityManagers = entityManagers;
    this.beans = beans;
    this.unitName = unitName;
  }

  @Override
  public EntityManager get() {
    EntityManagerSource known = source;
    return (known != null ? known : find()).get();
  }

  private synchronized EntityManagerSource find() {
    EntityManagerSource found = source;
    if (found == null) {
      if (beans == null || entityManagers == null) {
        beans = CDI.current().getBeanManager();
        entityManagers = beans.getExtension(TestGraphExtension.class).entityManagers();
      }
      found = entityManagers.find(unitName, beans, context -> produced = context);
      source = found;
    }
    return found;
  }

  /** Disposes of an EntityManager that a dependent producer made for this persister. */
  synchronized void release() {
    if (produced != null) {
      produced.release();
      produced = null;
    }
  }
}
