package org.testgraph.internal.host;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.testgraph.EntityPersister;

/** Decides which of the application's set-up beans apply to a persister, and in which order. */
public final class SetUps {
  private SetUps() {}

  /**
   * The set-up beans for a unit. The beans that name no unit come first, so that the settings of
   * the unit's own beans win.
   *
   * @param beansNaming gives the host's beans whose qualifier has exactly the given unit name,
   *     which may be empty
   */
  public static List<UnaryOperator<EntityPersister>> forUnit(
      String unitName, Function<String, Stream<UnaryOperator<EntityPersister>>> beansNaming) {
    return Stream.of("", unitName).distinct().flatMap(beansNaming).toList();
  }
}
