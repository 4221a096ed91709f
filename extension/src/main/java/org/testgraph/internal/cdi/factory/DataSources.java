package org.testgraph.internal.cdi.factory;

import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.testgraph.GraphException;
import org.testgraph.internal.cdi.module.ClassLoaders;
import org.testgraph.internal.cdi.module.DeclaredUnit;
import org.testgraph.internal.cdi.module.Viewpoint;
import org.testgraph.internal.transaction.Jndi;

/**
 * The data sources of the units that the extension opens in a server. The provider would look a
 * data source up on whichever thread first connects, where its name may be unbound or belong to
 * another application.
 */
final class DataSources {
  private static final String DEFAULT = "java:comp/DefaultDataSource";
  private static final String URL = "jakarta.persistence.jdbc.url";

  private final Map<DeclaredUnit, Map<String, Object>> found = new ConcurrentHashMap<>();

  /** The unit's data sources, as properties for its factory. */
  Map<String, Object> of(DeclaredUnit unit, Viewpoint from) {
    return found.computeIfAbsent(
        unit,
        key -> {
          Map<String, Object> sources = new HashMap<>();
          names(unit).forEach((property, name) -> sources.put(property, lookUp(name, unit, from)));
          return sources;
        });
  }

  private static Map<String, String> names(DeclaredUnit unit) {
    Map<String, String> names = new HashMap<>(unit.properties());
    names
        .keySet()
        .retainAll(Set.of(DeclaredUnit.JTA_DATA_SOURCE, DeclaredUnit.NON_JTA_DATA_SOURCE));
    if (names.isEmpty() && !unit.properties().containsKey(URL)) {
      return Map.of(
          unit.resourceLocal() ? DeclaredUnit.NON_JTA_DATA_SOURCE : DeclaredUnit.JTA_DATA_SOURCE,
          DEFAULT);
    }
    if (unit.resourceLocal()) {
      names.remove(DeclaredUnit.JTA_DATA_SOURCE);
    } else if (!names.containsKey(DeclaredUnit.JTA_DATA_SOURCE)) {
      throw new GraphException(
          "the persistence unit '%s' uses JTA and has no jta-data-source, so it would be on the server's default database and not on the one that it names. Add a jta-data-source, or transaction-type=\"RESOURCE_LOCAL\"."
              .formatted(unit.name()));
    }
    return names;
  }

  private static Object lookUp(String name, DeclaredUnit unit, Viewpoint from) {
    return Optional.of(name)
        .filter(each -> meansTheSameOnThisThread(each, from))
        .flatMap(Jndi::lookUp)
        .orElseThrow(
            () ->
                new GraphException(
                    "the data source %s of the persistence unit '%s' cannot be found from this thread. Define it, and make the first call from the unit's module, on a thread of the server's."
                        .formatted(name, unit.name())));
  }

  private static boolean meansTheSameOnThisThread(String name, Viewpoint from) {
    ClassLoader thread = ClassLoaders.ofThread();
    if (name.startsWith("java:module/") || name.startsWith("java:comp/env/")) {
      return thread == from.loader();
    }
    return !name.startsWith("java:app/") || ClassLoaders.isAtOrBelow(thread, from.loader());
  }
}
