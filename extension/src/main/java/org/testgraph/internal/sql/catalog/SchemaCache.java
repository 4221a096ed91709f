package org.testgraph.internal.sql.catalog;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.support.Log;

/** What one factory has learnt of its schema. It is shared by every call on that factory. */
public final class SchemaCache {
  public static final String PROPERTY = "testgraph.read-schema";

  /** The facts of a tenant beyond this many are read anew when that tenant comes back. */
  private static final int MOST_PLACES = 100;

  private final Map<Naming, Map<Fact<?, ?>, Map<Object, Object>>> byPlace = new LinkedHashMap<>();
  private volatile boolean differsByPlace;
  private volatile @Nullable Dialect dialect;
  private final String unitName;
  private final boolean enabled;
  private final Set<String> logged = ConcurrentHashMap.newKeySet();
  private volatile Map<Fact<?, ?>, Map<Object, Object>> facts = new ConcurrentHashMap<>();

  /** {@code setting} is the unit's value of {@link #PROPERTY}. */
  public SchemaCache(String unitName, @Nullable Object setting) {
    String text = Objects.toString(setting, "true").strip();
    if (!text.matches("(?i)true|false")) {
      throw new GraphException(
          "The unit property %s is '%s'. Set it to true or false.".formatted(PROPERTY, text));
    }
    this.unitName = unitName;
    this.enabled = Boolean.parseBoolean(text);
  }

  /** One call's view. It keeps the facts that it began with, even if others forget them. */
  public Catalog open(Connections connections) {
    return new Catalog(this, new Facts(this, connections));
  }

  /** A view of just what has been read so far. */
  public Catalog known() {
    return new Catalog(this, new Facts(this, null));
  }

  /** Makes the next call read anew. */
  public synchronized void forget() {
    facts = new ConcurrentHashMap<>();
    byPlace.clear();
  }

  /** The facts that hold for every tenant, or else those of the latest call's tenant. */
  Map<Fact<?, ?>, Map<Object, Object>> facts() {
    return facts;
  }

  boolean differsByPlace() {
    return differsByPlace;
  }

  /** The facts of one schema. The first schema starts with those that were {@code shared}. */
  synchronized Map<Fact<?, ?>, Map<Object, Object>> factsAt(
      Naming place, Map<Fact<?, ?>, Map<Object, Object>> shared) {
    Map<Fact<?, ?>, Map<Object, Object>> own =
        Objects.requireNonNullElseGet(byPlace.remove(place), ConcurrentHashMap::new);
    if (!differsByPlace) {
      shared.forEach((fact, known) -> own.put(fact, new ConcurrentHashMap<>(known)));
    }
    byPlace.put(place, own);
    if (byPlace.size() > MOST_PLACES) {
      byPlace.remove(byPlace.keySet().iterator().next());
    }
    differsByPlace = true;
    facts = own;
    return own;
  }

  Dialect dialect(Supplier<Dialect> reader) {
    Dialect known = dialect;
    if (known == null) {
      known = reader.get();
      dialect = known;
    }
    return known;
  }

  boolean isEnabled() {
    return enabled;
  }

  boolean hasWarned(String subject) {
    return logged.contains(subject);
  }

  void warnOnce(String subject, String message) {
    if (logged.add(subject)) {
      Log.warn("In the unit '%s', %s".formatted(unitName, message));
    }
  }
}
