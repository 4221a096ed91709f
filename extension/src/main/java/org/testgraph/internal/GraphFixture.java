package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.Fixture;
import org.testgraph.GraphException;
import org.testgraph.RemoveAction;
import org.testgraph.internal.fixture.CleanUpCheck;
import org.testgraph.internal.fixture.FixtureRows;
import org.testgraph.internal.fixture.Origin;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.model.support.Log;
import org.testgraph.internal.persist.Save;
import org.testgraph.internal.remove.RemoveRequest;
import org.testgraph.internal.remove.Rules;
import org.testgraph.internal.store.CallbackFailures;
import org.testgraph.internal.store.Changes;
import org.testgraph.internal.store.Store;

/** A persister that notes what it inserts in a {@link FixtureRows}, and purges that on close. */
public class GraphFixture extends GraphPersister implements Fixture {
  private static final long serialVersionUID = 1L;

  private final FixtureRows rows;

  /** Whether the application's beans were given a fixture with these rows. */
  private final boolean injected;

  /** For an injected fixture. */
  public GraphFixture(EntityManagerSource source) {
    this(new GraphFixture(source, null, Settings.NONE, new FixtureRows(), /* injected= */ false));
  }

  private GraphFixture(GraphFixture plain) {
    this(plain.source, new ApplicationSettings(plain), Settings.NONE, plain.rows, true);
  }

  GraphFixture(
      EntityManagerSource source,
      @Nullable ApplicationSettings application,
      Settings own,
      FixtureRows rows,
      boolean injected) {
    super(source, application, own);
    this.rows = rows;
    this.injected = injected;
  }

  @Override
  void beforeCreate(Store store, Save save) {
    new CleanUpCheck(store, settings().rules(), row -> rows.includes(store, row)).check(save);
  }

  @Override
  Runnable beforeSave(String operation, Store store, Save save) {
    FixtureRows.Coming coming = rows.beforeSave(store, save, settings().rules());
    return () -> saved(operation, store, coming);
  }

  private void saved(String operation, Store store, FixtureRows.Coming save) {
    EntityManager em = entityManager();
    Origin earlier = rows.origin();
    Origin now = origin(source, store);
    if (!rows.isEmpty()
        && earlier != null
        && (earlier.isElsewhereThan(em, Providers.of(em))
            || earlier.isRoutedAwayFrom(now.place()))) {
      // Not a refusal, because the rows are written by now and must be rolled back.
      throw new IllegalStateException(
          "This fixture has rows in another database, or of another tenant, than its EntityManager"
              + " now leads to, and remembers rows by id alone. Close it first, or use a fixture"
              + " for each database.");
    }
    List<Row> lost = rows.remember(store, save, settings().reused(), now);
    if (!lost.isEmpty() && !rows.hasCheckpoint()) {
      String message =
          "The database has rounded the id %s of a new %s, so the fixture cannot find its row to delete it. Give it an id that its column holds exactly, or use a checkpoint."
              .formatted(store.context().describe(lost.get(0)), lost.get(0).type());
      if (operation.equals("create")) {
        throw new IllegalStateException(message);
      }
      Log.warn(message);
    }
  }

  @Override
  void removed(Store store, Changes changes) {
    Origin origin = rows.origin();
    if (origin != null
        && Reach.leadsTo(origin, source)
        && !origin.isRoutedAwayFrom(store.inventory().place())) {
      rows.forget(store, changes);
    }
  }

  @Override
  public Fixture onRemove(Class<?> referrer, String attribute, RemoveAction action) {
    return (Fixture) super.onRemove(referrer, attribute, action);
  }

  @Override
  public Fixture ignoring(Class<?> type, String attribute) {
    return (Fixture) super.ignoring(type, attribute);
  }

  @Override
  public <T> Fixture withRecipe(Class<T> type, IntFunction<? extends T> recipe) {
    return (Fixture) super.withRecipe(type, recipe);
  }

  @Override
  public Fixture withValue(Class<?> type, String attribute, IntFunction<?> value) {
    return (Fixture) super.withValue(type, attribute, value);
  }

  @Override
  public Fixture sharing(Class<?>... types) {
    return (Fixture) super.sharing(types);
  }

  @Override
  public Fixture reusing(Object... entities) {
    return (Fixture) super.reusing(entities);
  }

  @Override
  GraphFixture with(Settings more) {
    return new GraphFixture(source, application, own.and(more), rows, injected);
  }

  @Override
  public void close() {
    if (rows.isEmpty()) {
      return;
    }
    Origin origin = rows.origin();
    if (origin == null || Reach.canStillReach(origin, source)) {
      purgeRows(this);
    } else {
      try (EntityManager em = origin.reopen()) {
        purgeRows(plain(() -> em));
      }
    }
    if (injected && application != null) {
      application.forget();
    }
  }

  /** Refuses another database than the one that has the rows. A checkpoint checks that itself. */
  private RemoveRequest cleanUp(Store store, Rules rules) {
    Origin origin = rows.origin();
    if (origin != null
        && !rows.hasCheckpoint()
        && origin.isRoutedAwayFrom(store.inventory().place())) {
      throw new GraphException(
          "Cannot close the fixture: its DataSource now leads to another database or schema than"
              + " the one that has its rows. Close it before the switch, or switch back and close"
              + " it again.");
    }
    return rows.cleanUp(store, rules);
  }

  private void purgeRows(GraphPersister persister) {
    if (persister.source.reading(CallRunner::isDoomed)) {
      if (rows.hasCommitted()) {
        throw new GraphException(
            "Cannot close the fixture: the transaction is marked for rollback, which would undo the"
                + " clean-up. Roll back, then close it again.");
      }
      return;
    }
    Rules rules = settings().rules();
    purge(persister, store -> cleanUp(store, rules));
    boolean[] done = {!rows.hasCheckpoint()};
    for (int round = 1; !done[0]; round++) {
      if (round == MOST_ROUNDS) {
        throw new IllegalStateException(
            "Cannot close the checkpoint: each clean-up leaves new rows, as if a callback or a"
                + " trigger inserted one for each that is deleted. Turn that off while it closes.");
      }
      purge(
          persister,
          store -> {
            RemoveRequest request = rows.cleanUpRest(store, rules);
            done[0] = request.roots().isEmpty();
            return request;
          });
    }
  }

  /**
   * A failure that has rolled back the call's own transaction has also emptied the persistence
   * context. So the second try meets no stale object, and the third also runs no callback.
   */
  private static void purge(GraphPersister persister, Function<Store, RemoveRequest> request) {
    for (int failures = 0; ; failures++) {
      try {
        persister.remove(
            "Fixture.close",
            failures < 2 ? request : request.andThen(RemoveRequest::withNoCallbacks));
        return;
      } catch (RuntimeException failure) {
        if (failures == 2
            || failure instanceof GraphException
            || !CallbackFailures.isOne(failure)
            || persister.source.reading(CallRunner::isDoomed)) {
          throw failure;
        }
        Log.warn(
            "A fixture's clean-up has failed outside the database, and is tried again.", failure);
      }
    }
  }
}
