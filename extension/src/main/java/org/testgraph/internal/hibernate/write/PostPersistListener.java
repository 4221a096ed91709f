package org.testgraph.internal.hibernate.write;

import java.util.List;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerGroup;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.PostInsertEvent;
import org.hibernate.event.spi.PostInsertEventListener;
import org.hibernate.persister.entity.EntityPersister;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;
import org.testgraph.internal.hibernate.internals.ListenerGroups;
import org.testgraph.internal.hibernate.mapping.ListenerWrapper;
import org.testgraph.internal.store.InsertCrashes;

/** Wraps the listener that runs the PostPersist callbacks, for {@link InsertCrashes}. */
record PostPersistListener(PostInsertEventListener callbacks)
    implements PostInsertEventListener, ListenerWrapper {
  static void install(SessionFactoryImplementor factory) {
    EventListenerGroup<PostInsertEventListener> group =
        ListenerGroups.of(factory, EventType.POST_INSERT);
    if (ListenerGroups.listenersOf(group).stream().anyMatch(PostPersistListener::runsCallbacks)) {
      ListenerGroups.replace(
          group,
          all ->
              all.stream()
                  .map(each -> runsCallbacks(each) ? new PostPersistListener(each) : each)
                  .toList());
    }
  }

  private static boolean runsCallbacks(PostInsertEventListener listener) {
    return listener.getClass().getSimpleName().equals("PostInsertEventListenerStandardImpl");
  }

  @Override
  @CalledByHibernate
  public void onPostInsert(PostInsertEvent event) {
    try {
      callbacks.onPostInsert(event);
    } catch (RuntimeException crash) {
      InsertCrashes.holdBack(event.getEntity(), crash);
    }
  }

  @Override
  public boolean requiresPostCommitHandling(EntityPersister persister) {
    return callbacks.requiresPostCommitHandling(persister);
  }

  @Override
  public List<?> wrapped() {
    return List.of(callbacks);
  }
}
