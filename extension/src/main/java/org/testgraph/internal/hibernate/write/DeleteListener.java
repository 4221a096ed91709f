package org.testgraph.internal.hibernate.write;

import java.util.List;
import java.util.function.Consumer;
import org.hibernate.event.spi.DeleteContext;
import org.hibernate.event.spi.DeleteEvent;
import org.hibernate.event.spi.DeleteEventListener;
import org.hibernate.event.spi.EventSource;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;
import org.testgraph.internal.hibernate.mapping.ListenerWrapper;
import org.testgraph.internal.hibernate.state.CurrentDelete;

/** Wraps a unit's delete listeners, so that a plan can spare an orphan. */
record DeleteListener(UnitEvents unit, List<DeleteEventListener> wrapped)
    implements DeleteEventListener, ListenerWrapper {
  @Override
  @CalledByHibernate
  public void onDelete(DeleteEvent event) {
    pass(event, listener -> listener.onDelete(event));
  }

  @Override
  @CalledByHibernate
  public void onDelete(DeleteEvent event, DeleteContext context) {
    pass(event, listener -> listener.onDelete(event, context));
  }

  private void pass(DeleteEvent event, Consumer<DeleteEventListener> call) {
    EventSource session = event.getSession();
    if (unit.find(session).filter(steering -> steering.spares(event.getObject())).isPresent()) {
      return;
    }
    boolean outermost = CurrentDelete.session() != session;
    CurrentDelete.in(session, () -> wrapped.forEach(call));
    unit.find(session).ifPresent(steering -> steering.afterDelete(event, outermost));
  }
}
