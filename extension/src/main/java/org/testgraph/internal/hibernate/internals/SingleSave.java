package org.testgraph.internal.hibernate.internals;

import java.lang.reflect.Proxy;
import java.util.function.BiConsumer;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.event.internal.DefaultPersistEventListener;
import org.hibernate.event.spi.EventSource;
import org.hibernate.event.spi.PersistContext;
import org.hibernate.jpa.event.spi.CallbackRegistry;
import org.hibernate.persister.entity.EntityPersister;

/**
 * Hibernate's own save of one new object, with no cascade and no PrePersist callbacks. Those have
 * run by the time of the save.
 */
public final class SingleSave extends DefaultPersistEventListener {
  private static final CallbackRegistry NO_CALLBACKS =
      (CallbackRegistry)
          Proxy.newProxyInstance(
              CallbackRegistry.class.getClassLoader(),
              new Class<?>[] {CallbackRegistry.class},
              (self, method, arguments) -> null);

  private final EventSource session;
  private final BiConsumer<Object, Object[]> beforeInsert;

  /**
   * {@code beforeInsert} gets each object with the values for its insert, and may correct those.
   */
  public SingleSave(EventSource session, BiConsumer<Object, Object[]> beforeInsert) {
    this.session = session;
    this.beforeInsert = beforeInsert;
    injectCallbackRegistry(NO_CALLBACKS);
  }

  /** Saves an object whose generator has given it an id already. */
  public void withItsId(Object entity, EntityPersister persister) {
    saveWithRequestedId(
        entity,
        persister.getIdentifier(entity, session),
        persister.getEntityName(),
        PersistContext.create(),
        session);
  }

  public void withNewId(Object entity, EntityPersister persister) {
    saveWithGeneratedId(
        entity,
        persister.getEntityName(),
        PersistContext.create(),
        session,
        /* requiresImmediateIdAccess= */ false);
  }

  @Override
  @CalledByHibernate
  protected boolean substituteValuesIfNecessary(
      Object entity,
      Object id,
      Object[] values,
      EntityPersister persister,
      SessionImplementor source) {
    beforeInsert.accept(entity, values);
    return super.substituteValuesIfNecessary(entity, id, values, persister, source);
  }

  @Override
  @CalledByHibernate
  protected void cascadeBeforeSave(
      EventSource source, EntityPersister persister, Object entity, PersistContext context) {}

  @Override
  @CalledByHibernate
  protected void cascadeAfterSave(
      EventSource source, EntityPersister persister, Object entity, PersistContext context) {}
}
