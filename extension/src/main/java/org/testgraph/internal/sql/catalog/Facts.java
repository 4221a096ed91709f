package org.testgraph.internal.sql.catalog;

import jakarta.persistence.PersistenceException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads facts for one call, and decides for how long each is kept. What a failed read had a part in
 * is kept for this call alone, and all else goes to the {@link SchemaCache}.
 */
final class Facts {
  private static final Fact<String, Optional<Naming>> NAMING = new Fact<>();
  private static final String UNREADABLE = "";

  private final SchemaCache cache;
  private final @Nullable Connections connections;
  private final Map<Fact<?, ?>, Map<Object, Object>> doubtful = new HashMap<>();
  private Map<Fact<?, ?>, Map<Object, Object>> kept;
  private boolean needsPlace;
  private @Nullable Naming current;

  /** Counts each failed read, and each use of a fact that rests on one. */
  private int doubts;

  private boolean hasFailed;

  /** What is asked about the database. */
  interface Read<T> {
    T from(Metadata metadata) throws SQLException;
  }

  /** With no {@code connections}, this instance has just the facts that were read before. */
  Facts(SchemaCache cache, @Nullable Connections connections) {
    this.cache = cache;
    this.connections = connections;
    this.kept = cache.facts();
    this.needsPlace = connections != null && cache.differsByPlace();
  }

  @SuppressWarnings("unchecked") // only this method puts values in
  <K, V> V remember(Fact<K, V> fact, K subject, Supplier<V> source) {
    if (needsPlace) {
      needsPlace = false;
      tieToPlace();
    }
    Object value = kept.getOrDefault(fact, Map.of()).get(subject);
    if (value != null) {
      return (V) value;
    }
    value = doubtful.getOrDefault(fact, Map.of()).get(subject);
    if (value != null) {
      doubts++;
      return (V) value;
    }
    int before = doubts;
    V found = source.get();
    if (connections == null) {
      return found;
    }
    Map<Object, Object> known =
        (doubts == before ? kept : doubtful)
            .computeIfAbsent(fact, kind -> new ConcurrentHashMap<>());
    return (V) Objects.requireNonNullElse(known.putIfAbsent(subject, found), found);
  }

  /**
   * Must come before any fact that names another schema than the connection's own. Such a fact does
   * not hold for the next tenant, so from then on each schema has facts of its own.
   */
  void tieToPlace() {
    Naming naming = current();
    if (naming != null) {
      kept = cache.factsAt(naming, kept);
      kept.put(NAMING, new ConcurrentHashMap<>(Map.of("", Optional.of(naming))));
    }
  }

  /** The naming's schema may be another tenant's, unless {@link #tieToPlace} has been called. */
  Optional<Naming> naming() {
    return remember(NAMING, "", () -> Optional.ofNullable(current()));
  }

  private @Nullable Naming current() {
    if (current == null && connections != null && cache.isEnabled()) {
      current = ask(Naming::of);
    }
    return current;
  }

  /** Asks about the schema that the connection is in now. */
  <T> Optional<T> read(Read<T> read) {
    Naming naming = current();
    return naming == null ? Optional.empty() : attempt(naming, read, /* isTrial= */ false);
  }

  /** Runs a statement to find out whether it works, so that a failure is an answer too. */
  <T> Optional<T> tryOut(Read<T> read) {
    return naming().flatMap(naming -> attempt(naming, read, /* isTrial= */ true));
  }

  /** For what every connection can tell, so that any error ends the call. */
  <T> T ask(Connections.Work<T> work) {
    try {
      return Objects.requireNonNull(connections).withConnection(work);
    } catch (SQLException fatal) {
      throw new PersistenceException(
          "The database failed while TestGraph read its schema. Roll back, and make the call again."
              + " It says: "
              + fatal.getMessage(),
          fatal);
    }
  }

  private <T> Optional<T> attempt(Naming naming, Read<T> read, boolean isTrial) {
    if (connections == null) {
      return Optional.empty();
    }
    Connections.Work<T> work = connection -> read.from(new Metadata(connection, naming));
    return ask(
        connection -> {
          for (int tries = isTrial || hasFailed ? 1 : 2; ; tries--) {
            try {
              return Optional.of(Savepoints.around(connection, work));
            } catch (SQLException | RuntimeException failure) {
              if (failure instanceof SQLException error && Savepoints.isFatal(error)) {
                throw error;
              }
              if (tries == 1) {
                noteFailure(failure, isTrial);
                return Optional.empty();
              }
            }
          }
        });
  }

  private void noteFailure(Exception failure, boolean isTrial) {
    doubts++;
    hasFailed |= !isTrial;
    cache.warnOnce(
        UNREADABLE,
        "part of the schema cannot be read, so there TestGraph goes by the mapping alone: "
            + failure);
  }

  /** Whether this call lacks a fact, because the database would not tell it. */
  boolean hasFailed() {
    return hasFailed;
  }

  void warnOfMissing(String table) {
    if (connections != null && !cache.hasWarned(UNREADABLE)) {
      cache.warnOnce(
          table,
          "the database's metadata has no table %s, so TestGraph goes by its mapping alone."
              .formatted(table));
    }
  }
}
