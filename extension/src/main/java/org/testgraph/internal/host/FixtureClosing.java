package org.testgraph.internal.host;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.testgraph.internal.model.support.Log;

/**
 * Closes injected fixtures, and goes on to the next fixture after a failure. The host says which
 * fixtures are due, in which order, and how to close one.
 */
public final class FixtureClosing {

  private FixtureClosing() {}

  /** Closes fixtures after a test. Throws the first failure, with the later ones suppressed. */
  public static <F> void closeOrThrow(Stream<F> fixtures, Consumer<F> close) {
    List<RuntimeException> failures = new ArrayList<>();
    closeEach(fixtures, close, failures::add);
    if (!failures.isEmpty()) {
      RuntimeException first = failures.get(0);
      failures.stream().skip(1).forEach(first::addSuppressed);
      throw first;
    }
  }

  /**
   * Closes fixtures whose beans are ending. Logs each failure, because a container would hide its
   * cause.
   */
  public static <F> void closeOrWarn(Stream<F> fixtures, Consumer<F> close) {
    String warning = "An injected fixture could not delete its rows.";
    closeEach(fixtures, close, e -> Log.warn(warning, e));
  }

  private static <F> void closeEach(
      Stream<F> fixtures, Consumer<F> close, Consumer<RuntimeException> onFailure) {
    fixtures.forEachOrdered(
        fixture -> {
          try {
            close.accept(fixture);
          } catch (RuntimeException failure) {
            onFailure.accept(failure);
          }
        });
  }
}
