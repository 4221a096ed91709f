package org.testgraph.internal;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Model;

/**
 * What the application's own beans set for an injected persister. They are asked at its first call,
 * and again after passivation, so a recipe of theirs need not be serializable.
 */
final class ApplicationSettings implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The persister that the beans are given. For a fixture, it shares that one's rows. */
  private final GraphPersister plain;

  private transient volatile @Nullable Settings known;

  ApplicationSettings(GraphPersister plain) {
    this.plain = plain;
  }

  Settings get() {
    Settings settings = known;
    return settings != null ? settings : ask();
  }

  private synchronized Settings ask() {
    Settings settings = known;
    if (settings == null) {
      GraphPersister persister = plain;
      List<UnaryOperator<EntityPersister>> setUps = plain.source.setUps();
      for (UnaryOperator<EntityPersister> setUp : setUps) {
        if (!(setUp.apply(persister) instanceof GraphPersister result
            && result.source == plain.source)) {
          throw new GraphException(
              "The application's UnaryOperator<EntityPersister> bean did not return the persister"
                  + " that it was given, or one made from that by withRecipe, withValue, reusing,"
                  + " sharing, ignoring or onRemove. Let it return one of those.");
        }
        persister = result;
      }
      settings = persister.settings();
      known = settings;
      if (!setUps.isEmpty()) {
        // A persister outlives a test's transaction, and with it the rows that the beans made
        // there.
        plain.source.onRollback(this::forget);
        askedIn(Providers.of(plain.source.get()).model()).times.put(this, System.nanoTime());
      }
    }
    return settings;
  }

  /**
   * Comes after a fixture's close or a rollback, which may have taken what the beans made to reuse.
   */
  void forget() {
    known = null;
  }

  /**
   * Comes after a restore, which has taken what the beans made since that moment of {@link
   * System#nanoTime}.
   */
  static void forgetAskedSince(long moment, Model unit) {
    askedIn(unit)
        .times
        .forEach(
            (settings, asked) -> {
              if (asked - moment > 0) {
                settings.forget();
              }
            });
  }

  private static Asked askedIn(Model unit) {
    return unit.shared(
        Asked.class, () -> new Asked(Collections.synchronizedMap(new WeakHashMap<>())));
  }

  /** When the beans were last asked, for each injected persister of a unit. */
  private record Asked(Map<ApplicationSettings, Long> times) {}
}
