package org.testgraph.internal;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.testgraph.EntityPersister;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Model;

/**
 * The settings that the application's set-up beans give to an injected persister. The beans are
 * asked at the persister's first call, and again after passivation, so their recipes need not be
 * serializable.
 */
final class ApplicationSettings implements Serializable {
  private static final long serialVersionUID = 1L;

  /** The persister that the set-up beans get. It shares an injected fixture's rows. */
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
        // A persister outlives a test's transaction, whose rollback deletes the beans' rows.
        plain.source.onRollback(this::forget);
        askedIn(Providers.of(plain.source.get()).model()).put(this, System.nanoTime());
      }
    }
    return settings;
  }

  /** Has the beans asked anew, as a close or a rollback may have deleted the entities to reuse. */
  void forget() {
    known = null;
  }

  /**
   * Forgets the settings that were asked for since a moment of {@link System#nanoTime}, because a
   * restore has deleted the rows that the beans made since then.
   */
  static void forgetAskedSince(long moment, Model unit) {
    askedIn(unit)
        .forEach(
            (settings, asked) -> {
              if (asked - moment > 0) {
                settings.forget();
              }
            });
  }

  private static Map<ApplicationSettings, Long> askedIn(Model unit) {
    Supplier<Asked> none = () -> new Asked(Collections.synchronizedMap(new WeakHashMap<>()));
    return unit.shared(Asked.class, none).times;
  }

  /** When the beans were last asked, for each injected persister of a unit. */
  private record Asked(Map<ApplicationSettings, Long> times) {}
}
