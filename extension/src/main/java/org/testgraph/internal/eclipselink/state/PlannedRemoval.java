package org.testgraph.internal.eclipselink.state;

import org.eclipse.persistence.descriptors.DescriptorEvent;
import org.eclipse.persistence.descriptors.DescriptorEventManager;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.sessions.SessionEvent;
import org.eclipse.persistence.sessions.SessionEventAdapter;
import org.eclipse.persistence.sessions.SessionEventListener;

/**
 * The PreRemove event for an entity that a plan removes; the hook has nothing to add to such a
 * removal.
 */
public final class PlannedRemoval extends DescriptorEvent {
  private static final long serialVersionUID = 1L;

  PlannedRemoval(Object entity) {
    super(entity);
  }

  /** Runs the callbacks, and tells whether they wrote to the database. */
  boolean announce(DescriptorEventManager events, UnitOfWorkImpl uow) {
    boolean[] wrote = {false};
    SessionEventListener watcher =
        new SessionEventAdapter() {
          @Override
          public void postExecuteQuery(SessionEvent event) {
            wrote[0] |= event.getQuery().isModifyQuery();
          }
        };
    setEventCode(DescriptorEventManager.PreRemoveEvent);
    setSession(uow);
    uow.getEventManager().addListener(watcher);
    try {
      events.executeEvent(this);
    } finally {
      uow.getEventManager().removeListener(watcher);
    }
    return wrote[0];
  }
}
