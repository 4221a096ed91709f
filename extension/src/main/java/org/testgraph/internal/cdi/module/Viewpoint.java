package org.testgraph.internal.cdi.module;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;

/**
 * An injection point's request, and the units that may answer the request.
 *
 * @param unitName empty if the qualifier names no unit
 * @param asker the class that injects, or null if the persister was looked up
 * @param loader the class loader of the module that the persister works for
 * @param caller the class loader of the calling module, which may differ from {@code loader}
 * @param own the units that the module declares itself
 */
public record Viewpoint(
    String unitName,
    @Nullable Class<?> asker,
    ClassLoader loader,
    ClassLoader caller,
    List<DeclaredUnit> units,
    List<DeclaredUnit> own) {

  public List<DeclaredUnit> matching() {
    return units.stream()
        .filter(unit -> unitName.isEmpty() || unit.name().equals(unitName))
        .toList();
  }

  /** Whether the descriptors alone say which unit is meant. */
  public boolean isDecided() {
    return matching().stream().map(DeclaredUnit::name).distinct().count() == 1;
  }

  public boolean hasOwnMatch() {
    return matching().stream().anyMatch(own::contains);
  }

  /**
   * The unit that has the requested name, or the only unit. In Java SE, the first of several units
   * with one name is taken.
   */
  public DeclaredUnit choose(boolean inServer) {
    List<String> names = units.stream().map(DeclaredUnit::name).distinct().sorted().toList();
    List<DeclaredUnit> matching = matching();
    if (units.isEmpty()) {
      throw new GraphException(
          "there is no persistence unit and no EntityManager producer. Add a"
              + " META-INF/persistence.xml, or a producer qualified with @TestGraph.");
    }
    if (matching.isEmpty()) {
      throw new GraphException(
          "there is no persistence unit named '%s'. Use one of %s, or add an EntityManager producer with the same qualifier."
              .formatted(unitName, names));
    }
    if (!isDecided()) {
      throw new GraphException(
          "there are several persistence units, %s. Choose one with @TestGraph(unitName = \"%s\"), or add an EntityManager producer qualified with @TestGraph."
              .formatted(names, names.get(0)));
    }
    if (inServer && matching.size() > 1) {
      throw new GraphException(
          "there are several persistence units named '%s', in %s. Rename all but one, or add an EntityManager producer with the same qualifier."
              .formatted(
                  matching.get(0).name(), matching.stream().map(DeclaredUnit::archive).toList()));
    }
    return matching.get(0);
  }
}
