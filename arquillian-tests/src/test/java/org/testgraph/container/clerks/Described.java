package org.testgraph.container.clerks;

import static jakarta.ejb.TransactionAttributeType.NOT_SUPPORTED;

import jakarta.ejb.Stateful;
import jakarta.ejb.TransactionAttribute;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import java.util.function.BiConsumer;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** Its context is declared in ejb-jar.xml. */
@Stateful(name = "Described")
@TransactionAttribute(NOT_SUPPORTED)
public class Described {
  @Inject
  @TestGraph(unitName = "library")
  EntityPersister persister;

  EntityManager em;

  public void run(BiConsumer<EntityManager, EntityPersister> work) {
    work.accept(em, persister);
  }
}
