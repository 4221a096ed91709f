package org.testgraph.internal.hibernate.write;

import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.event.spi.PersistContext;
import org.hibernate.event.spi.PersistEvent;
import org.hibernate.event.spi.PersistEventListener;
import org.testgraph.internal.hibernate.attribute.HibernateProxies;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;
import org.testgraph.internal.hibernate.internals.Entries;

/**
 * Stops a flush's cascade at each managed object of a session that TestGraph has written in. The
 * flush comes to that object by itself, and following a long chain by recursion would overflow the
 * stack.
 */
record CascadeListener(UnitEvents unit) implements PersistEventListener {
  @Override
  @CalledByHibernate
  public void onPersist(PersistEvent event) {}

  @Override
  @CalledByHibernate
  public void onPersist(PersistEvent event, PersistContext visited) {
    if (unit.find(event.getSession()).isPresent()) {
      Object entity = HibernateProxies.ALL.resolve(event.getObject());
      EntityEntry entry = event.getSession().getPersistenceContextInternal().getEntry(entity);
      if (entry != null && !Entries.isShownAsRemoved(entry)) {
        visited.add(entity);
      }
    }
  }
}
