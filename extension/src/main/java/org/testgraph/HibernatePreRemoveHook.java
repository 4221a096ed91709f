package org.testgraph;

import jakarta.persistence.PreRemove;
import org.testgraph.internal.hibernate.Versions;
import org.testgraph.internal.hibernate.write.UnitEvents;
import org.testgraph.internal.remove.PreRemovePlanner;

/**
 * {@link PreRemoveHook} for Hibernate, with the same rules. That class cannot load without
 * EclipseLink.
 *
 * <pre>{@code
 * @Entity
 * @EntityListeners(HibernatePreRemoveHook.class)
 * public class Parent { ... }
 * }</pre>
 */
public class HibernatePreRemoveHook {
  /** Called by the persistence provider. */
  public HibernatePreRemoveHook() {}

  @PreRemove
  void beforeRemove(Object entity) {
    Versions.check();
    UnitEvents.beforeRemove(entity, PreRemovePlanner::new);
  }
}
