package org.testgraph.internal.store;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * Holds back the NullPointerException of a PostPersist callback until the provider is in a state in
 * which the new rows can be taken back. So {@code create} can try again with optional attributes.
 */
public final class InsertCrashes {
  private static final ThreadLocal<InsertCrashes> WATCHING = new ThreadLocal<>();

  private boolean mayHoldBack;
  private @Nullable NullPointerException crash;

  private InsertCrashes() {}

  /** Says that a write has stopped after its inserts. The cause is the callback's exception. */
  public static final class Stopped extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private Stopped(NullPointerException crash) {
      super(crash);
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
      throw new Stopped(watch.crash);
    }
  }

  public static boolean areHeldBack() {
    InsertCrashes watch = WATCHING.get();
    return watch != null && watch.mayHoldBack;
  }

  /** Holds a callback's exception back if that is possible now, or else throws it again. */
  public static void holdBack(NullPointerException crash) {
    if (!areHeldBack()) {
      throw crash;
    }
    InsertCrashes watch = WATCHING.get();
    watch.crash = watch.crash == null ? crash : watch.crash;
  }
}
