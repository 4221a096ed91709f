package org.testgraph.container.clerks;

import static jakarta.ejb.TransactionAttributeType.NOT_SUPPORTED;
import static jakarta.persistence.PersistenceContextType.EXTENDED;

import jakarta.ejb.Stateful;
import jakarta.ejb.TransactionAttribute;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import java.util.function.BiConsumer;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

@Stateful
@TransactionAttribute(NOT_SUPPORTED)
public class Extended {
  @Inject
  @TestGraph(unitName = "library")
  EntityPersister persister;

  private EntityManager em;

  @PersistenceContext(unitName = "library", type = EXTENDED)
  void setEm(EntityManager em) {
    this.em = em;
  }

  public void run(BiConsumer<EntityManager, EntityPersister> work) {
    work.accept(em, persister);
  }
}
