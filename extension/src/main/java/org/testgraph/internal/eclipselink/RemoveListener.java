package org.testgraph.internal.eclipselink;

import java.util.List;
import org.eclipse.persistence.descriptors.DescriptorEvent;
import org.eclipse.persistence.descriptors.DescriptorEventAdapter;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Journal;

/**
 * What is behind {@code PreRemoveHook}. EclipseLink gives a listener of this kind the unit of work
 * with each event, so it needs no injection.
 */
public class RemoveListener extends DescriptorEventAdapter {

  /** The event for an entity that a plan removes; the hook has nothing to add to that. */
  static final class PlannedRemoval extends DescriptorEvent {
    private static final long serialVersionUID = 1L;

    PlannedRemoval(Object entity) {
      super(entity);
    }
  }

  @Override
  public final void preRemove(DescriptorEvent event) {
    FlushListener flushes = flushes(event);
    if (flushes != null && !(event instanceof PlannedRemoval)) {
      flushes.beforeRemove(List.of(event.getSource()), new Journal());
    }
  }

  /**
   * Orphan removal raises no event in time, so watch the flushes of each context with such
   * entities.
   */
  @Override
  public final void postClone(DescriptorEvent event) {
    flushes(event);
  }

  @Override
  public final void prePersist(DescriptorEvent event) {
    flushes(event);
  }

  private static @Nullable FlushListener flushes(DescriptorEvent event) {
    if (!(event.getSession() instanceof UnitOfWorkImpl uow)) {
      return null;
    }
    AbstractSession root = uow;
    while (root.getParent() != null) {
      root = root.getParent();
    }
    return FlushListener.of(UnitMapping.of(root), uow);
  }
}
