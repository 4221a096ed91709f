package org.testgraph.internal.junit;

import jakarta.enterprise.inject.spi.CDI;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.internal.junit.Host.Start;

/** The CDI container that is running: Weld's, Quarkus's or a server's. */
final class CdiHost implements Host {
  private @Nullable EntityPersister found;

  @Override
  public Optional<EntityPersister> persister(String unitName, Start start) {
    if (found == null) {
      try {
        found = Lookup.persister(unitName);
      } catch (NoClassDefFoundError | RuntimeException noContainer) {
        return Optional.empty();
      }
    }
    return Optional.of(found);
  }

  /** The call to CDI, which has a class of its own because the application may have no CDI. */
  private static final class Lookup {
    static EntityPersister persister(String unitName) {
      return CDI.current().select(EntityPersister.class, TestGraph.Literal.of(unitName)).get();
    }
  }
}
