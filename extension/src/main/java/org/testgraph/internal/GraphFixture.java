package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.internal.fixture.FixtureRows;
import org.testgraph.internal.fixture.Origin;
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
    EntityManager em = entityManager();
    Origin earlier = rows.origin();
    if (!rows.isEmpty() && earlier != null && earlier.isElsewhereThan(em, Providers.of(em))) {
      // Not a refusal, because the rows are written by now and must be rolled back.
      throw new IllegalStateException(
          "This fixture has rows in another database, or of another tenant, than its EntityManager"
              + " now leads to, and remembers rows by id alone. Close it first, or use a fixture"
              + " for each database.");
    }
    rows.remember(store, save, Origin.of(em, Providers.of(em)));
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
    Origin origin = rows.origin();
    if (origin == null || canStillReach(origin)) {
      purgeRows(this);
      return;
    }
    try (EntityManager em = origin.reopen()) {
      purgeRows(new GraphPersister(() -> em, rules));
    }
  }

  private boolean canStillReach(Origin origin) {
    try {
      EntityManager em = entityManager();
      return em.isOpen() && !origin.isElsewhereThan(em, Providers.of(em));
    } catch (RuntimeException scopeHasEnded) {
      return false;
    }
  }

  private void purgeRows(GraphPersister persister) {
    if (!CallRunner.isDoomed(persister.source)) {
      persister.remove("Fixture.close", store -> rows.cleanUp(store, rules));
    } else if (rows.hasCommitted()) {
      throw new GraphException(
          "Cannot close the fixture: the transaction is marked for rollback, which would undo the"
              + " clean-up. Roll back, then close it again.");
    }
  }
}
