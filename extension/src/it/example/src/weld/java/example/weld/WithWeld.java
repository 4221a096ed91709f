package example.weld;

import example.Family;
import jakarta.enterprise.context.Dependent;
import jakarta.enterprise.inject.se.SeContainer;
import jakarta.enterprise.inject.se.SeContainerInitializer;
import jakarta.inject.Inject;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** Runs in Weld SE, where the extension opens and closes the only unit. */
@Dependent
public class WithWeld {
  @Inject @TestGraph EntityPersister persister;

  public static void main(String[] arguments) {
    try (SeContainer container = SeContainerInitializer.newInstance().initialize()) {
      Family.run(container.select(WithWeld.class).get().persister);
    }
  }
}
