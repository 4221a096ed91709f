package org.testgraph.internal.eclipselink.write;

import java.sql.SQLException;
import org.eclipse.persistence.internal.databaseaccess.Accessor;
import org.eclipse.persistence.internal.sessions.AbstractSession;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;
import org.eclipse.persistence.sessions.server.ClientSession;
import org.eclipse.persistence.sessions.server.ConnectionPool;
import org.testgraph.internal.sql.catalog.Connections;

/** Lends a unit of work's connection as its queries get it, and so begins no transaction. */
record SessionConnections(UnitOfWorkImpl uow) implements Connections {

  @Override
  public <T> T withConnection(Work<T> work) throws SQLException {
    AbstractSession session = uow.getParent();
    if (session instanceof ClientSession client
        && !client.isInTransaction()
        && !client.hasWriteConnection()) {
      if (client.isExclusiveIsolatedClientSession()
          && client.getConnectionPolicy().isExclusiveAlways()) {
        client.getParent().acquireClientConnection(client);
      } else {
        ConnectionPool pool = client.getParent().getReadConnectionPool();
        Accessor accessor = pool.acquireConnection();
        try {
          return run(accessor, client.getParent(), work);
        } finally {
          pool.releaseConnection(accessor);
        }
      }
    }
    return run(session.getAccessor(), session, work);
  }

  /** With a data source, an accessor has its connection only while a call is counted. */
  private static <T> T run(Accessor accessor, AbstractSession session, Work<T> work)
      throws SQLException {
    try {
      accessor.incrementCallCount(session);
      return work.run(accessor.getConnection());
    } finally {
      accessor.decrementCallCount();
    }
  }
}
