package org.testgraph.container.apps;

import jakarta.enterprise.context.ApplicationScoped;
import jakarta.inject.Inject;
import org.testgraph.EntityPersister;
import org.testgraph.Fixture;
import org.testgraph.TestGraph;

/** A bean in the EAR's lib, whose one instance serves every module. */
@ApplicationScoped
public class Library {
  @Inject @TestGraph EntityPersister persister;
  @Inject @TestGraph Fixture fixture;

  public EntityPersister persister() {
    return persister;
  }

  public Note lend(String text) {
    return fixture.persist(new Note(text));
  }

  public String takeBack() {
    fixture.close();
    return "closed";
  }
}
