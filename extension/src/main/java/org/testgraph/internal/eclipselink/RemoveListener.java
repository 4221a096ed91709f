package org.testgraph.internal.eclipselink;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.persistence.descriptors.DescriptorEvent;
import org.eclipse.persistence.descriptors.DescriptorEventAdapter;
import org.eclipse.persistence.descriptors.DescriptorEventManager;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.eclipselink.attribute.PrivateFields;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.eclipselink.state.PlannedRemoval;
import org.testgraph.internal.eclipselink.write.FlushListener;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.support.Switch;
import org.testgraph.internal.store.RemoveHook;

/**
 * What is behind {@code PreRemoveHook}. EclipseLink gives a listener of this kind the unit of work
 * with each event, so it needs no injection.
 */
public class RemoveListener extends DescriptorEventAdapter {

  private final Supplier<RemoveHook> hook;

  protected RemoveListener(Supplier<RemoveHook> hook) {
    this.hook = hook;
  }

  /**
   * JPA runs a listener before the entity's own callback, so the planning is left to one that runs
   * last.
   */
  @Override
  public final void preRemove(DescriptorEvent event) {
    if (listener(event) != null) {
      DescriptorEventManager events = event.getDescriptor().getEventManager();
      synchronized (events) {
        List<?> last = PrivateFields.lastListeners(events);
        if (last.stream().noneMatch(LastRemoveListener.class::isInstance)) {
          // A new list, because another thread may be going through the old one.
          List<Object> more = new ArrayList<>(last);
          more.add(new LastRemoveListener());
          PrivateFields.set(PrivateFields.INTERNAL_LISTENERS, events, more);
        }
      }
    }
  }

  /** Plans the removal, once the application's callbacks have run. */
  private final class LastRemoveListener extends DescriptorEventAdapter {
    @Override
    public void preRemove(DescriptorEvent event) {
      FlushListener listener = listener(event);
      if (listener != null && !(event instanceof PlannedRemoval)) {
        listener.beforeRemove(List.of(event.getSource()), new Journal());
      }
    }
  }

  /** Orphan removal raises no event in time, so watch each context that has such entities. */
  @Override
  public final void postClone(DescriptorEvent event) {
    listener(event);
  }

  @Override
  public final void prePersist(DescriptorEvent event) {
    listener(event);
  }

  private @Nullable FlushListener listener(DescriptorEvent event) {
    if (!(event.getSession() instanceof UnitOfWorkImpl uow)) {
      return null;
    }
    AbstractSession root = uow;
    while (root.getParent() != null) {
      root = root.getParent();
    }
    return Switch.isOff(root.getProperty(Switch.PROPERTY))
        ? null
        : FlushListener.of(UnitMapping.of(root), uow).withHook(hook);
  }
}
