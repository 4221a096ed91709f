package org.testgraph.internal.store;

import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.testgraph.internal.model.EntityType;

/**
 * Says how a create came to each type of ancestor. It goes along with the database's error as a
 * suppressed exception, so that the message can name the path.
 */
public final class AncestorPaths extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final transient Map<EntityType, String> byType;

  private AncestorPaths(Map<EntityType, String> byType) {
    super("create was making " + byType.keySet(), null, false, false);
    this.byType = byType;
  }

  /** A root's path is empty. */
  public static void attach(RuntimeException failure, Map<EntityType, String> paths) {
    CallbackFailures.databaseError(failure)
        .ifPresent(error -> error.addSuppressed(new AncestorPaths(paths)));
  }

  public static Optional<String> in(RuntimeException failure, EntityType type) {
    return CallbackFailures.databaseError(failure).stream()
        .flatMap(error -> Stream.of(error.getSuppressed()))
        .map(each -> each instanceof AncestorPaths paths ? paths.byType.getOrDefault(type, "") : "")
        .filter(path -> !path.isEmpty())
        .findAny();
  }
}
