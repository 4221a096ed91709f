package org.testgraph.internal.eclipselink.settings;

import java.util.EnumSet;
import java.util.Set;
import org.eclipse.persistence.sessions.SessionEvent;
import org.eclipse.persistence.sessions.SessionEventAdapter;
import org.eclipse.persistence.sessions.SessionEventListener;
import org.eclipse.persistence.sessions.SessionEventManager;

/** Tells what the listeners of a session could notice of work by id. */
final class SessionListeners {
  private static final String OURS = "org.testgraph.internal.";

  /**
   * The events that come in the same way, or with the same statements, however a row is written.
   */
  private static final Set<String> BLIND =
      Set.of(
          "preLogin",
          "postLogin",
          "preLogout",
          "postLogout",
          "postConnect",
          "missingDescriptor",
          "moreRowsDetected",
          "outputParametersDetected",
          "postAcquireClientSession",
          "preReleaseClientSession",
          "postReleaseClientSession",
          "postAcquireConnection",
          "preReleaseConnection",
          "postAcquireExclusiveConnection",
          "preReleaseExclusiveConnection",
          "postAcquireUnitOfWork",
          "postResumeUnitOfWork",
          "preReleaseUnitOfWork",
          "postReleaseUnitOfWork",
          "preBeginTransaction",
          "postBeginTransaction",
          "preCommitTransaction",
          "postCommitTransaction",
          "preRollbackTransaction",
          "postRollbackTransaction",
          "preExecuteCall",
          "postExecuteCall");

  private SessionListeners() {}

  static Set<Effect> effects(Audit audit, SessionEventManager manager) {
    Set<Effect> effects = EnumSet.noneOf(Effect.class);
    for (SessionEventListener listener : manager.getListeners()) {
      if (listener.getClass().getName().startsWith(OURS)) {
        continue;
      }
      Set<String> events = audit.eventsOf(listener, SessionEvent.class, SessionEventAdapter.class);
      if (!BLIND.containsAll(events)) {
        effects.addAll(Set.of(Effect.UPDATES, Effect.DELETES));
      }
      if (events.contains("preExecuteQuery")) { // The listener may add criteria to any query.
        effects.add(Effect.HIDDEN_ROWS);
      }
    }
    return effects;
  }
}
