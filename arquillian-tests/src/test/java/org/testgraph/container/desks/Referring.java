package org.testgraph.container.desks;

import jakarta.ejb.Stateless;
import jakarta.inject.Inject;
import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceContext;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;
import org.testgraph.container.apps.Desk;
import org.testgraph.container.apps.Note;

@Stateless(name = "Referring")
public class Referring implements Desk {
  @Inject @TestGraph EntityPersister persister;
  @PersistenceContext EntityManager em;

  @Override
  public void save(String text) {
    if (!em.contains(persister.persist(new Note(text)))) {
      throw new IllegalStateException("The persister is in another context.");
    }
  }
}
