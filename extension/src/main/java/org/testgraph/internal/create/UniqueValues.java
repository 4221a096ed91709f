package org.testgraph.internal.create;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Row;
import org.testgraph.internal.store.Store;

/** Tells which values of unique columns are free, of both stored rows and this call's new ones. */
final class UniqueValues {
  private static final int AHEAD = 100;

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

  /** For the values that a query has asked about in a set, whether it found none of that set. */
  private final Map<List<Object>, Boolean> askedAhead = new HashMap<>();

  UniqueValues(Store store) {
    this.store = store;
    store.context().unsavedObjects().forEach(this::claimAll);
  }

  /** Notes the values that an object has already. */
  void claimAll(Object entity) {
    EntityType type = store.model().typeOf(entity);
    for (Attribute attribute : store.schema().attributes(type)) {
      Object value =
          attribute.limits().unique() == Uniqueness.NONE || attribute.role() == Role.ELEMENTS
              ? null
              : attribute.valueIn(entity);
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
    if (askedAhead.getOrDefault(List.of(type.root(), attribute.name(), value), false)) {
      return true;
    }
    queries.merge(attribute, 1, Integer::sum);
    if (store.reader().isTaken(type, attribute, List.of(value))) {
      claims.put(claim, this);
      return false;
    }
    return true;
  }

  /** Once a call has shown that it needs many values, asks about the coming ones in one query. */
  void expect(EntityType type, Attribute attribute, Domain domain, long first) {
    if (queries.getOrDefault(attribute, 0) >= 2
        && !askedAhead.containsKey(List.of(type.root(), attribute.name(), domain.at(first)))) {
      List<Object> values =
          LongStream.range(first, first + Math.min(AHEAD, domain.size()))
              .mapToObj(domain::at)
              .toList();
      boolean free = !store.reader().isTaken(type, attribute, values);
      values.forEach(value -> askedAhead.put(List.of(type.root(), attribute.name(), value), free));
    }
  }
}
