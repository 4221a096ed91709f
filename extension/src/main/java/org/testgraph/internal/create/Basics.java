package org.testgraph.internal.create;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Journal;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.store.Store;

/** Fills the ids, basics, embeddables and element collections that are required and still unset. */
final class Basics {
  private static final int JUMPS = 24;
  private static final long MOST_TRIES = 100_000;

  /** A value in a unique column of a row that is not inserted yet. */
  private record Claim(Class<?> root, String attribute, Object value) {}

  private final Store store;
  private final Set<Claim> claims = new HashSet<>();

  /** Notes the unique values of {@code newObjects} and of the context's unsaved objects. */
  Basics(Store store, List<Object> newObjects) {
    this.store = store;
    newObjects.forEach(this::claimValues);
    store.context().unsavedObjects().forEach(this::claimValues);
  }

  static GraphException cannotFill(String attribute, String reason) {
    return new GraphException(
        "Cannot make a value for %s: %s. Set it in the values that you pass to create."
            .formatted(attribute, reason));
  }

  /** Whether every attribute that a type's instances must have can be made up. */
  static boolean canFill(EntityType type) {
    return type.attributes().stream()
        .filter(attribute -> isFilled(attribute) && isRequired(attribute))
        .allMatch(attribute -> Domain.obstacle(attribute).isEmpty());
  }

  private void claimValues(Object entity) {
    EntityType type = store.model().typeOf(entity);
    for (Attribute attribute : store.schema().attributes(type)) {
      Object value =
          attribute.limits().unique() == Uniqueness.NONE ? null : attribute.accessor().get(entity);
      if (value != null) {
        claims.add(new Claim(type.root(), attribute.name(), value));
      }
    }
  }

  /** Fills all but the attributes that are {@code reserved}, by name. */
  void fill(Object entity, EntityType type, Set<String> reserved) {
    List<Attribute> attributes =
        store.schema().attributes(type).stream()
            .filter(each -> !reserved.contains(each.name()))
            .toList();
    store.schema().lookups(type).forEach(lookup -> lookUp(entity, type, lookup));
    fill(entity, type, attributes, type.toString(), store.model().nextSerial(type) - 1);
  }

  /** A key to rows that cannot be made names one that is there. */
  private void lookUp(Object entity, EntityType type, Lookup lookup) {
    List<Attribute> attributes = lookup.attributes();
    Attribute unset =
        attributes.stream()
            .filter(
                each ->
                    each.valueIn(entity) == null
                        && (each.limits().required()
                            || each.isId()
                            || each.accessor().isReachable(entity)))
            .findFirst()
            .orElse(null);
    if (unset == null) {
      return;
    }
    // An enum gets its first constant here too, if the table has that.
    List<Object> values = List.of();
    if (unset.javaType().isEnum()) {
      Journal trial = new Journal();
      unset.accessor().set(entity, Domain.of(unset, type + "." + unset.name()).at(0), trial);
      values = store.reader().firstValues(lookup, entity);
      trial.undo();
    }
    values = values.isEmpty() ? store.reader().firstValues(lookup, entity) : values;
    if (values.isEmpty()) {
      throw cannotFill(
          type + "." + unset.name(),
          "it refers to the table %s, which has no row for it, and none can be made"
              .formatted(lookup.constraint().referenced().table().label()));
    }
    for (int i = 0; i < values.size(); i++) {
      attributes.get(i).accessor().set(entity, values.get(i), store.journal());
    }
  }

  /** Fills an attribute that may be null, because a foreign key is to repeat it. */
  void require(Object entity, EntityType type, Attribute attribute) {
    if (isFilled(attribute) && attribute.accessor().get(entity) == null) {
      attribute
          .accessor()
          .set(
              entity,
              value(
                  type,
                  attribute,
                  type + "." + attribute.name(),
                  store.model().nextSerial(type) - 1),
              store.journal());
    }
  }

  /**
   * Gives a key a valid value until its target has an id, as Bean Validation looks before the
   * insert. It is the last of the values, so that it names no row.
   */
  void standIn(Object entity, Attribute attribute) {
    if (attribute.role() == Role.BASIC
        && Number.class.isAssignableFrom(attribute.boxedType())
        && attribute.valueIn(entity) == null
        && Domain.obstacle(attribute).isEmpty()) {
      Domain domain = Domain.of(attribute, attribute.name());
      attribute.accessor().set(entity, domain.at(domain.size() - 1), store.journal());
    }
  }

  private void fill(
      Object target, EntityType type, List<Attribute> attributes, String owner, long serial) {
    for (Attribute attribute : attributes) {
      if (attribute.role() == Role.EMBEDDED
          && attribute.accessor().get(target) == null
          && isNeeded(attribute, target)) {
        attribute.accessor().set(target, attribute.accessor().newEmbeddable(), store.journal());
      }
    }
    for (Attribute attribute : attributes) {
      String name = owner + "." + attribute.name();
      if (!attribute.accessor().isReachable(target)) {
        continue;
      }
      if (attribute.role() == Role.ELEMENTS) {
        fillElements(target, type, attribute, name, serial);
      } else if (isFilled(attribute) && isUnset(attribute, attribute.accessor().get(target))) {
        attribute.accessor().set(target, value(type, attribute, name, serial), store.journal());
      }
    }
  }

  private static boolean isNeeded(Attribute embedded, Object target) {
    return embedded.limits().required()
        || (embedded.constraints().forbidNull() && embedded.accessor().isReachable(target));
  }

  private void fillElements(
      Object target, EntityType type, Attribute attribute, String name, long serial) {
    Object current = attribute.accessor().get(target);
    Collection<?> present =
        current instanceof Map<?, ?> map
            ? map.values()
            : current instanceof Collection<?> some ? some : List.of();
    List<Object> elements = new ArrayList<>(present);
    boolean embeddable = !attribute.parts().isEmpty();
    int wanted =
        current != null || attribute.constraints().forbidNull()
            ? attribute.constraints().minSize()
            : -1;
    while (elements.size() < wanted) {
      elements.add(
          embeddable
              ? attribute.accessor().newEmbeddable()
              : Domain.of(attribute.element(), name).at(elements.size()));
    }
    for (int i = 0; embeddable && i < elements.size(); i++) {
      fill(elements.get(i), type, attribute.parts(), name, serial + i);
    }
    if (elements.size() > present.size() || (current == null && wanted == 0)) {
      Object collection = attribute.accessor().newCollection(elements);
      if (collection == null) {
        throw cannotFill(name, "it is a map that must have entries");
      }
      attribute.accessor().set(target, collection, store.journal());
    }
  }

  private static boolean isFilled(Attribute attribute) {
    return attribute.role() == Role.ASSIGNED_ID || attribute.role() == Role.BASIC;
  }

  private static boolean isRequired(Attribute attribute) {
    return attribute.role() == Role.ASSIGNED_ID
        || attribute.limits().required()
        || attribute.constraints().forbidNull();
  }

  /** A primitive cannot be null, so its default counts as unset where it would not do. */
  private static boolean isUnset(Attribute attribute, @Nullable Object value) {
    if (value == null) {
      return isRequired(attribute);
    }
    if (value instanceof String text) {
      return text.isEmpty() && attribute.constraints().minSize() > 0;
    }
    if (!attribute.javaType().isPrimitive()) {
      return false;
    }
    if (value instanceof Boolean flag) {
      return !flag && attribute.constraints().has("AssertTrue");
    }
    if (value instanceof Character character) {
      return character == 0;
    }
    return ((Number) value).doubleValue() == 0
        && (attribute.limits().unique() != Uniqueness.NONE || !Numbers.allowZero(attribute));
  }

  private Object value(EntityType type, Attribute attribute, String name, long serial) {
    Domain domain = Domain.of(attribute, name);
    Uniqueness unique = attribute.limits().unique();
    if (unique == Uniqueness.NONE) {
      return domain.at(domain.isChoice() ? 0 : serial);
    }
    // Jump ever further to get past a run of existing rows, then try each value in turn.
    for (long attempt = 0; attempt < JUMPS + Math.min(domain.size(), MOST_TRIES); attempt++) {
      Object value = domain.at(serial + (attempt < JUMPS ? (1L << attempt) - 1 : attempt - JUMPS));
      if (claims.add(new Claim(type.root(), attribute.name(), value))
          && !store.reader().isTaken(type, attribute, value)) {
        return value;
      }
    }
    if (unique == Uniqueness.WITH_OTHERS) {
      return domain.at(serial);
    }
    throw cannotFill(name, "it is unique, and the values that can be made up are all taken");
  }
}
