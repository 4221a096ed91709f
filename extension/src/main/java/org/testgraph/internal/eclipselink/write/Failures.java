package org.testgraph.internal.eclipselink.write;

import jakarta.persistence.PersistenceException;
import java.util.Objects;
import org.eclipse.persistence.exceptions.DatabaseException;
import org.eclipse.persistence.exceptions.EclipseLinkException;
import org.eclipse.persistence.internal.databaseaccess.DatabaseCall;
import org.testgraph.internal.eclipselink.mapping.UnitMapping;
import org.testgraph.internal.sql.schema.DatabaseErrors;

/** Turns EclipseLink's exceptions into the standard ones. */
public final class Failures {
  private Failures() {}

  public static RuntimeException translate(
      UnitMapping mapping, String call, RuntimeException exception) {
    if (exception instanceof org.eclipse.persistence.exceptions.OptimisticLockException) {
      return new jakarta.persistence.OptimisticLockException(exception);
    }
    RuntimeException standard =
        exception instanceof EclipseLinkException ? new PersistenceException(exception) : exception;
    String sql = "";
    Class<?> entity = null;
    if (standard.getCause() instanceof DatabaseException error
        && error.getCall() instanceof DatabaseCall failed) {
      sql = Objects.toString(failed.getSQLString(), "");
      entity =
          error.getQuery() == null || error.getQuery().getDescriptor() == null
              ? null
              : error.getQuery().getDescriptor().getJavaClass();
    }
    return new DatabaseErrors(mapping.model(), mapping.schema())
        .explain(call, standard, sql, entity);
  }
}
