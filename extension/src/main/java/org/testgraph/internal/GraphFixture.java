package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import jakarta.persistence.EntityManagerFactory;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.Store;

/** A persister that notes what it inserts in a {@link FixtureRows}, and purges that on close. */
public class GraphFixture extends GraphPersister implements Fixture {
  private static final long serialVersionUID = 1L;

  private final FixtureRows rows;

  public GraphFixture(EntityManagerSource source, Rules rules) {
    this(source, rules, new FixtureRows());
  }

  private GraphFixture(EntityManagerSource source, Rules rules, FixtureRows rows) {
    super(source, rules);
    this.rows = rows;
  }

  @Override
  void saved(Store store, Save save) {
    rows.remember(store, save, entityManager().getEntityManagerFactory());
  }

  @Override
  public Fixture onRemove(Class<?> referrer, String attribute, RemoveAction action) {
    return new GraphFixture(source, rulesWith(referrer, attribute, action), rows);
  }

  @Override
  public void close() {
    if (rows.isEmpty()) {
      return;
    }
    EntityManagerFactory factory = rows.factory();
    if (factory == null || entityManager().isOpen()) {
      purgeRows(this);
      return;
    }
    try (EntityManager em = factory.createEntityManager()) {
      purgeRows(new GraphPersister(() -> em, rules));
    }
  }

  private void purgeRows(GraphPersister persister) {
    if (!Calls.isDoomed(persister.source)) {
      persister.remove("Fixture.close", store -> rows.cleanUp(store, rules));
    } else if (rows.hasCommitted()) {
      throw new GraphException(
          "Cannot close the fixture: the transaction is marked for rollback, which would undo the"
              + " clean-up. Roll back, then close it again.");
    }
  }
}
