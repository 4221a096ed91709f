package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/**
 * Tells which values of unique columns are free: of stored rows, of this call's new ones, and of
 * other tests' that are not committed yet.
 */
final class UniqueValues {
  private static final int AHEAD = 100;

  /** The lanes lie within this many values, so that an id stays small enough for an {@code int}. */
  private static final long WIDEST = 64_000_000;

  private record Claim(Class<?> root, String attribute, Object value) {
    /** A database may ignore case and trailing blanks. */
    static Claim of(EntityType type, Attribute attribute, Object value) {
      boolean byText =
          value instanceof String || value instanceof BigDecimal || value instanceof byte[];
      return new Claim(type.root(), attribute.name(), byText ? Row.looseText(value) : value);
    }
  }

  private final Store store;
  private final IdentityHashMap<Attribute, Integer> queries = new IdentityHashMap<>();

  /** The object that has each value. */
  private final Map<Claim, Object> claims = new HashMap<>();

  /**
   * For the values that a query has asked about in a set, whether that has shown them to be free.
   */
  private final Map<Claim, Boolean> askedAhead = new HashMap<>();

  /** Null if the values of other transactions do not count. */
  private final @Nullable HeldValues held;

  private boolean hasYielded;
  private double lane = -1;

  /** How far each range of a unit has moved past values that were taken. */
  private static final class Shifts {
    final Map<List<Object>, AtomicLong> byRange = new ConcurrentHashMap<>();
  }

  UniqueValues(Store store, boolean yields) {
    this.store = store;
    this.held = yields ? new HeldValues(store) : null;
    store.context().unsavedObjects().forEach(this::claimAll);
  }

  /** Whether a value has been left to another transaction. */
  boolean hasYielded() {
    return hasYielded;
  }

  /**
   * What to add to a row's serial number in a range, so that a run of taken values is passed just
   * once.
   */
  AtomicLong shift(EntityType type, Attribute attribute, int range) {
    Shifts shifts = store.model().shared(Shifts.class, Shifts::new);
    return shifts.byRange.computeIfAbsent(
        List.of(type.root(), attribute.name(), range), each -> new AtomicLong());
  }

  /** The first of this JVM's values in a range. */
  long laneIn(Domain range) {
    return (long) (lane() * Math.min(range.size(), WIDEST));
  }

  boolean hasFirstLane() {
    return lane() == 0;
  }

  private double lane() {
    lane = lane < 0 ? store.columns().lane() : lane;
    return lane;
  }

  /** Notes the values that an object has already. */
  void claimAll(Object entity) {
    EntityType type = store.model().typeOf(entity);
    for (Attribute attribute : store.schema().attributes(type)) {
      boolean isUnique =
          attribute.limits().unique() != Uniqueness.NONE && attribute.role() != Role.ELEMENTS;
      Object value = isUnique ? attribute.valueIn(entity) : null;
      if (value != null) {
        claims.putIfAbsent(Claim.of(type, attribute, value), entity);
      }
    }
  }

  /** Gives the value to the object, unless it is taken. */
  boolean claim(Object entity, EntityType type, Attribute attribute, Object value) {
    if (!isFree(entity, type, attribute, value)) {
      return false;
    }
    claims.put(Claim.of(type, attribute, value), entity);
    return true;
  }

  boolean isFree(Object entity, EntityType type, Attribute attribute, Object value) {
    Claim claim = Claim.of(type, attribute, value);
    if (claims.getOrDefault(claim, entity) != entity) {
      return false;
    }
    if (askedAhead.getOrDefault(claim, false)) {
      return true;
    }
    queries.merge(attribute, 1, Integer::sum);
    if (!hold(attribute, claim)
        || !store.columns().taken(type, attribute, List.of(value)).orElseThrow().isEmpty()) {
      claims.put(claim, this);
      return false;
    }
    return true;
  }

  private boolean hold(Attribute attribute, Claim claim) {
    boolean isMine = held == null || held.hold(requireNonNull(attribute.column()), claim.value);
    hasYielded |= !isMine;
    return isMine;
  }

  /** Once a call has shown that it needs many values, asks about the coming ones in one query. */
  void expect(EntityType type, Attribute attribute, Domain domain, long first, Object firstValue) {
    if (queries.getOrDefault(attribute, 0) >= 2
        && !askedAhead.containsKey(Claim.of(type, attribute, firstValue))) {
      long end = first + Math.min(AHEAD, domain.size());
      List<Object> values = LongStream.range(first, end).mapToObj(domain::at).toList();
      List<Claim> wanted = values.stream().map(value -> Claim.of(type, attribute, value)).toList();
      wanted.stream()
          .filter(claim -> !hold(attribute, claim))
          .forEach(claim -> claims.putIfAbsent(claim, this));
      Optional<Set<Object>> taken = store.columns().taken(type, attribute, values);
      wanted.forEach(claim -> askedAhead.put(claim, taken.isPresent()));
      taken.orElse(Set.of()).forEach(value -> claims.put(Claim.of(type, attribute, value), this));
    }
  }
}
