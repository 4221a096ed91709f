package org.testgraph.container;

import jakarta.enterprise.context.Dependent;
import jakarta.inject.Inject;
import org.testgraph.EntityPersister;
import org.testgraph.TestGraph;

/** A bean that names no unit, for a deployment that has two. */
@Dependent
public class Undecided {
  @Inject @TestGraph EntityPersister persister;
}
