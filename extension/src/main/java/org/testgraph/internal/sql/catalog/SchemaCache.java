package org.testgraph.internal.sql.catalog;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;

/** What one factory has learnt of its schema. It is shared by every call on that factory. */
public final class SchemaCache {
  public static final String PROPERTY = "testgraph.read-schema";
  private static final System.Logger LOGGER = System.getLogger("org.testgraph");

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
    return new Catalog(this, facts, connections);
  }

  /** A view of just what has been read so far. */
  public Catalog known() {
    return new Catalog(this, facts, null);
  }

  /** Makes the next call read anew. */
  public void forget() {
    facts = new ConcurrentHashMap<>();
  }

  boolean isEnabled() {
    return enabled;
  }

  boolean hasWarned(String subject) {
    return logged.contains(subject);
  }

  void warnOnce(String subject, String message) {
    if (logged.add(subject)) {
      LOGGER.log(
          System.Logger.Level.WARNING, () -> "In the unit '%s', %s".formatted(unitName, message));
    }
  }
}
