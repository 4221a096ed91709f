package org.testgraph.container.desks;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.container.apps.Desk;
import org.testgraph.container.apps.Note;

@Stateless(name = "Plain")
public class Plain implements Desk {
  @Inject @TestGraph EntityPersister persister;

  @Override
  public void save(String text) {
    persister.persist(new Note(text));
  }
}
