package org.testgraph.internal.eclipselink.write;

import org.eclipse.persistence.internal.databaseaccess.DatabaseAccessor;
import org.eclipse.persistence.internal.databaseaccess.DatabasePlatform;
import org.eclipse.persistence.internal.databaseaccess.ParameterizedSQLBatchWritingMechanism;
import org.eclipse.persistence.internal.sessions.UnitOfWorkImpl;

/**
 * Sends a run of like statements as JDBC batches. It lends a batching copy of the platform to this
 * transaction's connection alone, so the unit does not change for anyone else.
 */
record Batching(DatabasePlatform platform, UnitOfWorkImpl uow) {
  /** The fewest like statements that gain from a batch. */
  static final int WORTH_IT = 8;

  private static final int BATCH_SIZE = 500;

  void run(boolean batchable, Runnable writes) {
    if (!batchable
        || !uow.isInTransaction()
        || !(uow.getAccessor() instanceof DatabaseAccessor accessor)
        || accessor.getPlatform().usesBatchWriting()
        || !accessor.getPlatform().shouldBindAllParameters()) {
      writes.run();
      return;
    }
    DatabasePlatform usual = accessor.getPlatform();
    ParameterizedSQLBatchWritingMechanism batches =
        new ParameterizedSQLBatchWritingMechanism(accessor);
    batches.setMaxBatchSize(BATCH_SIZE);
    accessor.setDatasourcePlatform(platform);
    accessor.setActiveBatchWritingMechanism(batches);
    try {
      writes.run();
      accessor.writesCompleted(uow.getParent());
    } finally {
      accessor.setActiveBatchWritingMechanism(null);
      accessor.setDatasourcePlatform(usual);
    }
  }
}
