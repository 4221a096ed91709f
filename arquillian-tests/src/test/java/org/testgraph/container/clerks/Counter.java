package org.testgraph.container.clerks;

import jakarta.ejb.Stateful;
import jakarta.inject.Inject;
import java.util.function.Consumer;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** Shows by its count whether the container has kept the instance. */
@Stateful
public class Counter {
  @Inject
  @TestGraph(unitName = "library")
  EntityPersister persister;

  private int calls;

  public int run(Consumer<EntityPersister> work) {
    calls++;
    work.accept(persister);
    return calls;
  }
}
