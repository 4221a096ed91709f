package org.testgraph.container.clerks;

import static jakarta.ejb.TransactionAttributeType.REQUIRES_NEW;

import jakarta.ejb.Stateless;
import jakarta.ejb.TransactionAttribute;
import jakarta.inject.Inject;
import java.util.function.Consumer;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** Declares no context. */
@Stateless
public class Helper {
  @Inject
  @TestGraph(unitName = "library")
  EntityPersister persister;

  public void run(Consumer<EntityPersister> work) {
    work.accept(persister);
  }

  @TransactionAttribute(REQUIRES_NEW)
  public void runApart(Consumer<EntityPersister> work) {
    work.accept(persister);
  }
}
