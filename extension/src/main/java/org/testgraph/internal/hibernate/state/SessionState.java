package org.testgraph.internal.hibernate.state;

import jakarta.transaction.TransactionManager;
import java.util.function.Consumer;
import org.hibernate.FlushMode;
import org.hibernate.SessionEventListener;
import org.hibernate.event.spi.EventSource;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.hibernate.internals.CalledByHibernate;
import org.testgraph.internal.hibernate.mapping.UnitMapping;
import org.testgraph.internal.transaction.JtaTransaction;

/**
 * What TestGraph keeps for one session. It hears of a transaction's end after Hibernate's caches.
 */
public final class SessionState implements SessionEventListener {
  private static final long serialVersionUID = 1L;

  private final transient EventSource session;
  private final transient Caches caches;
  private final transient EntriesByHierarchy entries;
  private final transient @Nullable TransactionManager manager;
  private transient @Nullable Completion completion;
  private transient @Nullable LocalCommits commits;
  private long statements;
  private boolean suspended;

  public SessionState(UnitMapping mapping, EventSource session) {
    this.session = session;
    this.manager = UnitMapping.transactionManagerOf(mapping.factory());
    this.caches = new Caches(mapping, session);
    this.entries = new EntriesByHierarchy(session);
    session.getEventListenerManager().addListener(this);
  }

  public Caches caches() {
    return caches;
  }

  EntriesByHierarchy entries() {
    return entries;
  }

  /** The action is told whether the transaction has committed. */
  public void atCompletion(Consumer<Boolean> action) {
    Completion current = completion;
    if (current == null || current.hasEnded()) {
      current = new Completion();
      completion = current;
      if (manager != null) {
        // Hibernate does not tell a session of a rollback if the session is closed by then, or if a
        // timeout rolls back on another thread. A fixture would keep the ids of rows that are gone.
        JtaTransaction.watch(manager, current::end);
      } else if (commits == null) {
        commits = new LocalCommits(session, this::transactionCompletion);
      }
    }
    current.add(action);
  }

  /** Comes before each call, so that it does not go by what a failed commit has undone. */
  public void catchUp() {
    if (commits != null) {
      commits.check();
    }
  }

  /** Runs work whose queries, and whose calls to flush, must write nothing. */
  public void withoutFlush(Runnable work) {
    FlushMode mode = session.getHibernateFlushMode();
    boolean outer = suspended;
    session.setHibernateFlushMode(FlushMode.MANUAL);
    suspended = true;
    try {
      work.run();
    } finally {
      suspended = outer;
      session.setHibernateFlushMode(mode);
    }
  }

  public boolean isFlushSuspended() {
    return suspended;
  }

  long statements() {
    return statements;
  }

  @Override
  @CalledByHibernate
  public void jdbcExecuteStatementStart() {
    statements++;
  }

  @Override
  @CalledByHibernate
  public void jdbcExecuteBatchStart() {
    statements++;
  }

  /** Follows a commit that has succeeded at once, unless the session holds its connection. */
  @Override
  @CalledByHibernate
  public void jdbcConnectionReleaseStart() {
    if (commits != null) {
      commits.hasCommitted();
    }
  }

  /** A session that closes in a local transaction, or in the middle of its end, says no more. */
  @Override
  @CalledByHibernate
  public void end() {
    if (commits != null && completion != null) {
      completion.end(commits.hasCommitted());
    }
  }

  @Override
  @CalledByHibernate
  public void transactionCompletion(boolean committed) {
    Completion ending = completion;
    try {
      caches.release();
    } finally {
      if (ending != null) {
        ending.end(committed);
      }
    }
  }
}
