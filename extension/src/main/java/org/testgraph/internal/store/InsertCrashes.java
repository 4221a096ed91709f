package org.testgraph.internal.store;

import jakarta.persistence.PersistenceException;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the exception of a PostPersist callback until the provider is in a state in which the
 * new rows can be taken back. So {@code create} can try again with optional attributes.
 */
public final class InsertCrashes {
  private static final ThreadLocal<InsertCrashes> WATCHING = new ThreadLocal<>();

  private boolean mayHoldBack;
  private @Nullable Stopped crash;

  private InsertCrashes() {}

  /** Says that a write has stopped after its inserts. The cause is the callback's exception. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /** The entity whose callback has thrown. */
    public final transient Object entity;

    private Stopped(Object entity, RuntimeException crash) {
      super(crash);
      this.entity = entity;
    }
  }

  public static void during(Runnable write) {
    InsertCrashes outer = WATCHING.get();
    WATCHING.set(new InsertCrashes());
    try {
      write.run();
    } finally {
      if (outer == null) {
        WATCHING.remove();
      } else {
        WATCHING.set(outer);
      }
    }
  }

  /**
   * Runs a provider's inserts, of which {@code canTakeBack} tells whether they can be undone, and
   * then throws what was held back.
   */
  public static void around(BooleanSupplier canTakeBack, Runnable inserts) {
    InsertCrashes watch = WATCHING.get();
    if (watch == null || watch.mayHoldBack || !canTakeBack.getAsBoolean()) {
      inserts.run();
      return;
    }
    watch.mayHoldBack = true;
    try {
      inserts.run();
    } finally {
      watch.mayHoldBack = false;
    }
    if (watch.crash != null) {
      throw watch.crash;
    }
  }

  public static boolean areHeldBack() {
    InsertCrashes watch = WATCHING.get();
    return watch != null && watch.mayHoldBack;
  }

  /**
   * Holds a callback's exception back if that is possible now, or else throws it again. After a
   * failure of the provider or the database, nothing more can be written.
   */
  public static void holdBack(Object entity, RuntimeException crash) {
    if (!areHeldBack() || crash instanceof PersistenceException || !CallbackFailures.isOne(crash)) {
      throw crash;
    }
    InsertCrashes watch = WATCHING.get();
    watch.crash = watch.crash == null ? new Stopped(entity, crash) : watch.crash;
  }
}
