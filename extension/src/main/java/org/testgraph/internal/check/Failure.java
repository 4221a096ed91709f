package org.testgraph.internal.check;

import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import org.testgraph.GraphException;
import org.testgraph.internal.store.CallbackFailures;

/**
 * Why a sample could not be saved or read.
 *
 * @param isOfMapping whether the mapping or the schema is at fault, and not just the made-up values
 */
record Failure(boolean isOfMapping, String reason) {
  /**
   * The states and MySQL's codes for a CHECK, a unique key, a foreign key and a trigger's own
   * error.
   */
  private static final String ON_VALUES =
      "(2350[356]|2351[34]|23P01|P0...|45...|44000) .*|.* (1062|1452|3819|4025)";

  /** The states for a lost connection, a deadlock and a lock that was not granted. */
  private static final String PASSING = "(08|40|53|57)... .*|(55P03|HYT00) .*|.* 1205";

  static final Failure ENDLESS =
      new Failure(
          /* isOfMapping= */ false,
          "A hashCode, an equals or a toString follows the row's links in a circle.");

  static Failure ofSave(RuntimeException thrown) {
    rethrowIfPassing(thrown);
    String state = stateOf(thrown);
    boolean isOfValues =
        thrown instanceof GraphException
            || (state.isEmpty()
                ? !(thrown instanceof PersistenceException)
                : state.matches(ON_VALUES));
    return new Failure(!isOfValues, reasonOf(thrown));
  }

  static Failure ofRead(RuntimeException thrown) {
    rethrowIfPassing(thrown);
    return new Failure(/* isOfMapping= */ true, reasonOf(thrown));
  }

  /** A lost connection or a lock conflict is no fault of the mapping. */
  private static void rethrowIfPassing(RuntimeException thrown) {
    if (stateOf(thrown).matches(PASSING)) {
      throw thrown;
    }
  }

  /** The database's state and code; empty unless the database has failed. */
  private static String stateOf(RuntimeException thrown) {
    return CallbackFailures.databaseError(thrown)
        .map(error -> error.getSQLState() + " " + error.getErrorCode())
        .orElse("");
  }

  private static String reasonOf(RuntimeException thrown) {
    Throwable cause =
        thrown instanceof GraphException
            ? thrown
            : CallbackFailures.databaseError(thrown).<Throwable>map(error -> error).orElse(thrown);
    String text =
        cause instanceof GraphException || cause instanceof SQLException
            ? cause.getMessage()
            : cause.toString();
    return String.valueOf(text).strip().replaceAll("\\s+", " ");
  }
}
