package org.testgraph.container.desks;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.container.apps.Desk;
import org.testgraph.container.apps.Note;

@Stateless(name = "South")
public class South implements Desk {
  @PersistenceContext(name = "em", unitName = "south")
  EntityManager em;

  @Inject
  @TestGraph(unitName = "north")
  EntityPersister persister;

  @Override
  public void save(String text) {
    persister.persist(new Note(text));
  }
}
