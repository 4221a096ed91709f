package org.testgraph.internal;

import jakarta.persistence.EntityManager;
import jakarta.persistence.PersistenceException;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.Diff;
import org.testgraph.GraphException;
import org.testgraph.Snapshot;
import org.testgraph.internal.fixture.Origin;
import org.testgraph.internal.snapshot.DatabaseCopy;
import org.testgraph.internal.store.Store;
import org.testgraph.internal.store.UnitTables;

/** Runs each call on a {@link DatabaseCopy} in a transaction, and keeps the provider in step. */
public final class GraphSnapshot implements Snapshot {
  private final EntityManagerSource source;
  private final Origin origin;
  private volatile @Nullable DatabaseCopy copy;

  private GraphSnapshot(EntityManagerSource source, Origin origin, DatabaseCopy copy) {
    this.source = source;
    this.origin = origin;
    this.copy = copy;
  }

  private GraphSnapshot(EntityManagerSource source, Store store) {
    this(source, GraphPersister.origin(source, store), DatabaseCopy.take(store));
  }

  public static GraphSnapshot take(EntityManagerSource source) {
    return CallRunner.flushAndRead("snapshot", source, store -> new GraphSnapshot(source, store));
  }

  /** A snapshot with the same copy, that uses another EntityManager of the same database. */
  public GraphSnapshot through(EntityManagerSource other) {
    return new GraphSnapshot(other, origin, copy());
  }

  public boolean hasOpenFactory() {
    return origin.factory().isOpen();
  }

  public boolean isReachedBy(EntityManagerSource other) {
    return hasOpenFactory() && Reach.canStillReach(origin, other);
  }

  public boolean hasSameTables() {
    return ask("Snapshot.diff", copy()::hasSameTables);
  }

  public boolean isUnchanged() {
    return ask("Snapshot.diff", copy()::isUnchanged);
  }

  @Override
  public Diff diff() {
    return new GraphDiff(this, ask("Snapshot.diff", copy()::diff));
  }

  <T> T ask(String call, Function<Store, T> question) {
    return reach(current -> CallRunner.flushAndRead(call, current, question));
  }

  <T> T read(String call, Function<Store, T> question) {
    return reach(current -> CallRunner.read(call, current, question));
  }

  @Override
  public void restore() {
    DatabaseCopy known = copy();
    check(reach(current -> restore(known, current)));
  }

  /** Restores through a factory that has replaced the snapshot's, if both have one database. */
  public void restoreIfItLeadsHere(EntityManagerSource other) {
    DatabaseCopy known = copy();
    if (CallRunner.flushAndRead("Snapshot.restore", other, known::isOf)) {
      check(restore(known, other));
    }
  }

  /** Restores with a new EntityManager, so that the restore joins no transaction of the test's. */
  public void restoreApart() {
    checkOpen();
    try (EntityManager em = origin.reopen()) {
      check(restore(copy(), () -> em));
    }
  }

  private static void check(List<String> leftOver) {
    if (!leftOver.isEmpty()) {
      throw new PartlyRestored(leftOver);
    }
  }

  private static List<String> restore(DatabaseCopy known, EntityManagerSource source) {
    if (source.reading(CallRunner::isDoomed)) {
      throw new GraphException(
          "Cannot restore the snapshot: the transaction is marked for rollback, which would undo"
              + " the restore. Roll back, then restore again.");
    }
    clear(source);
    return CallRunner.write("Snapshot.restore", source, store -> restoreIn(store, known)).get();
  }

  private static Supplier<List<String>> restoreIn(Store store, DatabaseCopy known) {
    store.beforeWrite().run();
    UnitTables tables = store.tables();
    return CallRunner.puttingOffRefusal(
        () -> {
          List<String> leftOver = known.restore(store);
          // Until the commit, other transactions can fill the caches with the unrestored rows.
          tables.evictAll();
          store.afterCompletion(tables::evictAll, tables::evictAll);
          ApplicationSettings.forgetAskedSince(known.takenAt(), store.model());
          return leftOver;
        });
  }

  /** Clears the persistence context before a restore, so that its commit has nothing to flush. */
  private static void clear(EntityManagerSource source) {
    try {
      source.get().clear();
    } catch (RuntimeException noScope) {
      // A host may have no persistence context outside a transaction or a request.
    }
  }

  @Override
  public void close() {
    if (copy != null) {
      restore();
      copy = null;
    }
  }

  private <T> T reach(Function<EntityManagerSource, T> work) {
    checkOpen();
    return Reach.through(source, origin, work);
  }

  private void checkOpen() {
    if (!hasOpenFactory()) {
      throw new GraphException(
          "Cannot use the snapshot: its EntityManagerFactory is closed. Close the snapshot before"
              + " the factory.");
    }
  }

  private DatabaseCopy copy() {
    DatabaseCopy known = copy;
    if (known == null) {
      throw new IllegalStateException(
          "The snapshot is closed. Take a new one, or call restore() where you mean to go on.");
    }
    return known;
  }

  /** Reports the rows or values that a restore could not put back. All else has been restored. */
  public static final class PartlyRestored extends PersistenceException {
    private static final long serialVersionUID = 1L;

    PartlyRestored(List<String> leftOver) {
      super(
          "The snapshot is restored, but for this: %s. If a trigger overwrites the value, connect as a user who may turn triggers off. Or else name the table in the unit property testgraph.snapshot.exclude."
              .formatted(String.join("; ", leftOver)));
    }
  }
}
