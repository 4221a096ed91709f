package org.testgraph.container;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.container.library.Reader;

@Stateless
public class SouthDesk {
  @Inject
  @TestGraph(unitName = "south")
  EntityPersister persister;

  @PersistenceContext(unitName = "south")
  EntityManager em;

  public boolean sharesTheContext(Reader reader) {
    return em.contains(persister.reload(reader));
  }
}
