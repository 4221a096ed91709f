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
    EntityManagerFactory current = entityManager().getEntityManagerFactory();
    EntityManagerFactory earlier = rows.factory();
    if (!rows.isEmpty() && earlier != null && leadElsewhere(earlier, current)) {
      // Not a refusal, because the rows are written by now and must be rolled back.
      throw new IllegalStateException(
          "This fixture has rows in another database than its EntityManager now leads to, and"
              + " remembers rows by id alone. Close it first, or use a fixture for each database.");
    }
    rows.remember(store, save, current);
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
    if (factory == null || canStillReach(factory)) {
      purgeRows(this);
      return;
    }
    if (!factory.isOpen()) {
      throw new GraphException(
          "Cannot close the fixture: its EntityManagerFactory is closed, so its rows stay. Close"
              + " the fixture before the factory.");
    }
    try (EntityManager em = factory.createEntityManager()) {
      purgeRows(new GraphPersister(() -> em, rules));
    }
  }

  private boolean canStillReach(EntityManagerFactory factory) {
    try {
      EntityManager em = entityManager();
      return em.isOpen() && !leadElsewhere(factory, em.getEntityManagerFactory());
    } catch (RuntimeException scopeHasEnded) {
      return false;
    }
  }

  /** Factories of one unit and database share a metamodel, for as long as one of them is open. */
  @SuppressWarnings("ReferenceEquality")
  private static boolean leadElsewhere(EntityManagerFactory earlier, EntityManagerFactory current) {
    return earlier.isOpen() && earlier.getMetamodel() != current.getMetamodel();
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
