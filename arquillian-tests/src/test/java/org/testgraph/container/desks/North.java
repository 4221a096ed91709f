package org.testgraph.container.desks;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.container.apps.Desk;
import org.testgraph.container.apps.Note;

/** Has the name of its reference in common with {@link South}, and saves in the other's unit. */
@Stateless(name = "North")
public class North implements Desk {
  @PersistenceContext(name = "em", unitName = "north")
  EntityManager em;

  @Inject
  @TestGraph(unitName = "south")
  EntityPersister persister;

  @Override
  public void save(String text) {
    persister.persist(new Note(text));
  }
}
