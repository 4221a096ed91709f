package org.testgraph.internal.store;

import java.sql.SQLException;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.support.Log;

/** The exceptions of the application's own code, which must not stop a fixture's clean-up. */
public final class CallbackFailures {
  private CallbackFailures() {}

  /** Whether the failure is anything but the database's own. */
  public static boolean isOne(RuntimeException failure) {
    return databaseError(failure).isEmpty();
  }

  /** The outermost {@link SQLException} among the causes. */
  public static Optional<SQLException> databaseError(Throwable failure) {
    return causes(failure)
        .filter(SQLException.class::isInstance)
        .map(SQLException.class::cast)
        .findFirst();
  }

  /** The failure and its causes, from the outermost. */
  public static Stream<Throwable> causes(Throwable failure) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(20);
  }

  public static void log(EntityType type, RuntimeException failure) {
    String message =
        "The removal of a %s has failed outside the database, and the fixture deletes its row all"
            + " the same.";
    Log.warn(message.formatted(type), failure);
  }
}
