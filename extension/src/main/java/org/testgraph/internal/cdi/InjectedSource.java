package org.testgraph.internal.cdi;

import jakarta.enterprise.inject.spi.BeanManager;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.persistence.EntityManager;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.internal.EntityManagerSource;
import org.testgraph.internal.Providers;
import org.testgraph.internal.cdi.bean.BeanInstances;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.host.SetUps;

/** The EntityManager of one injected persister, found on first use and again after passivation. */
final class InjectedSource implements EntityManagerSource, Serializable {
  private static final long serialVersionUID = 1L;

  private final String unitName;
  private final @Nullable Class<?> asker;
  private transient volatile @Nullable Active active;

  InjectedSource(
      EntityManagers entityManagers, BeanManager beans, String unitName, @Nullable Class<?> asker) {
    this.unitName = unitName;
    this.asker = asker;
    active = new Active(entityManagers, beans);
  }

  @Override
  public EntityManager get() {
    return active().source().get();
  }

  @Override
  public boolean readsInTransaction() {
    return active().source().readsInTransaction();
  }

  @Override
  public List<UnaryOperator<EntityPersister>> setUps() {
    return active().setUps();
  }

  private Active active() {
    Active known = active;
    return known != null ? known : activate();
  }

  private synchronized Active activate() {
    Active known = active;
    if (known == null) {
      BeanManager beans = CDI.current().getBeanManager();
      known = new Active(beans.getExtension(TestGraphExtension.class).entityManagers(), beans);
      active = known;
    }
    return known;
  }

  /** Disposes of the EntityManagers that dependent producers made for this persister. */
  void release() {
    Active known = active;
    if (known != null) {
      known.release();
    }
  }

  /** The state that does not survive passivation. */
  private final class Active {
    private final EntityManagers entityManagers;
    private final Application application;
    private final BeanManager beans;
    private final ClassLoader injectedWith;
    private final BeanInstances produced = new BeanInstances();

    /** One instance of a bean in an EAR's {@code lib} may work for several modules. */
    private final Map<ClassLoader, EntityManagerSource> byCaller = new ConcurrentHashMap<>();

    Active(EntityManagers entityManagers, BeanManager beans) {
      this.entityManagers = entityManagers;
      this.beans = beans;
      application = entityManagers.application();
      if (asker != null) {
        application.noteClass(asker); // a server need not announce a servlet or a test class
      }
      injectedWith = application.injectingLoader(asker);
      entityManagers.prepare(application.modules.viewpoint(unitName, asker, injectedWith));
    }

    EntityManagerSource source() {
      ClassLoader caller = application.callingLoader(asker, injectedWith);
      EntityManagerSource known = byCaller.get(caller);
      return known != null ? known : find(caller);
    }

    private synchronized EntityManagerSource find(ClassLoader caller) {
      EntityManagerSource found = byCaller.get(caller);
      if (found == null) {
        Viewpoint from = application.modules.viewpoint(unitName, asker, caller);
        found = entityManagers.find(from, beans, produced);
        byCaller.put(caller, found);
      }
      return found;
    }

    synchronized List<UnaryOperator<EntityPersister>> setUps() {
      if (application.setUps.isEmpty()) {
        return List.of();
      }
      ClassLoader caller = application.callingLoader(asker, injectedWith);
      ClassLoader module = application.modules.viewpoint(unitName, asker, caller).loader();
      String unit = unitName.isEmpty() ? Providers.of(source().get()).model().unitName() : unitName;
      return SetUps.forUnit(
          unit, name -> application.setUps.find(name, module, beans, produced).stream());
    }

    synchronized void release() {
      produced.release();
    }
  }
}
