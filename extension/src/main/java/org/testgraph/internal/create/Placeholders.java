package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.RecordCopier;
import org.testgraph.internal.create.value.KotlinEntities;
import org.testgraph.internal.create.value.Numbers;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.store.Store;

/**
 * Tells the values that a constructor gives from chosen values, and unsets those that will not do.
 */
final class Placeholders {
  private final Store store;
  private final UniqueValues unique;
  private final Map<EntityType, Optional<Object>> fresh = new HashMap<>();

  private final KotlinEntities constructors;
  private final IdentityHashMap<Attribute, Boolean> numbered = new IdentityHashMap<>();
  private final List<Object> roots;

  Placeholders(Store store, UniqueValues unique, KotlinEntities constructors, List<Object> roots) {
    this.roots = roots;
    this.constructors = constructors;
    this.store = store;
    this.unique = unique;
  }

  boolean isFromConstructor(Draft draft, Attribute attribute) {
    return !draft.isGiven(attribute.name())
        && (draft.maker == Draft.Maker.CONSTRUCTOR
            || isAsInFresh(draft.entity, draft.type, attribute));
  }

  boolean isAsInFresh(Object entity, EntityType type, Attribute attribute) {
    Object value = attribute.accessor().get(entity);
    return value == null
        || fresh(type)
            .filter(other -> Objects.deepEquals(attribute.accessor().get(other), value))
            .isPresent();
  }

  /** Whether the draft's embeddable is the very object that another new instance gets. */
  boolean isSharedWithFresh(Draft draft, Attribute embedded) {
    Object value = draft.get(embedded);
    return value != null
        && fresh(draft.type).filter(other -> embedded.accessor().get(other) == value).isPresent();
  }

  /**
   * Whether somebody has set an attribute to null or 0 over the value that its constructor gives
   * it.
   */
  boolean isCleared(Draft draft, Attribute attribute) {
    return draft.maker != Draft.Maker.CONSTRUCTOR
        && !draft.madeUp.containsKey(attribute.name())
        && attribute.valueIn(draft.entity) == null
        && fresh(draft.type).filter(other -> attribute.valueIn(other) != null).isPresent();
  }

  /**
   * Whether the caller may have meant a 0 in one column of a longer unique key: no row has 0 there,
   * or the caller numbers the call's rows.
   */
  boolean mayMeanZero(Draft draft, Attribute attribute) {
    Predicate<Object> isNumbered =
        root -> store.model().typeOf(root) == draft.type && attribute.valueIn(root) != null;
    return draft.maker == Draft.Maker.CALLER
        && !attribute.isId()
        && attribute.limits().unique() == Uniqueness.WITH_OTHERS
        && Numbers.allowZero(attribute)
        && (numbered.computeIfAbsent(attribute, each -> roots.stream().anyMatch(isNumbered))
            || unique.claim(
                draft.entity, draft.type, attribute, requireNonNull(draft.get(attribute))));
  }

  private Optional<Object> fresh(EntityType type) {
    return fresh.computeIfAbsent(type, this::instantiate);
  }

  private Optional<Object> instantiate(EntityType type) {
    try {
      return Optional.of(constructors.make(type));
    } catch (RuntimeException onlyRecipesCan) {
      return Optional.empty();
    }
  }

  /**
   * Unsets each id, unique value and plain key from the constructor that the row could not have.
   */
  void clear(Draft draft, List<Attribute> all, List<Association> plainKeys) {
    for (Attribute attribute : all) {
      boolean isUnique =
          attribute.role() == Role.BASIC && attribute.limits().unique() != Uniqueness.NONE;
      Object value = attribute.isId() || isUnique ? attribute.valueIn(draft.entity) : null;
      if (value != null && isFromConstructor(draft, attribute) && mustGo(draft, attribute, value)) {
        unset(draft, attribute);
        if (attribute.limits().unique() == Uniqueness.WITH_OTHERS) {
          draft.want(List.of(attribute.name()));
        }
      }
    }
    for (Association key : plainKeys) {
      List<Attribute> attributes = requireNonNull(key.plainKey()).attributes();
      if (attributes.stream()
              .allMatch(
                  each ->
                      each.role() == Role.BASIC
                          && isMarker(each.valueIn(draft.entity))
                          && isFromConstructor(draft, each))
          && store.reader().named(key, draft.entity).isEmpty()) {
        attributes.forEach(each -> unset(draft, each));
      }
    }
  }

  /**
   * A constant that is free may be the one that the application looks for, so it stays, but in just
   * one JVM.
   */
  private boolean mustGo(Draft draft, Attribute attribute, Object value) {
    if (attribute.role() == Role.PROVIDED_ID) {
      return draft.type.has(Trait.GENERATED_ID) || isMarker(value);
    }
    if (attribute.limits().unique() == Uniqueness.ALONE) {
      return (attribute.isId() && isMarker(value))
          || (isAsInFresh(draft.entity, draft.type, attribute) && !unique.hasFirstLane())
          || !unique.claim(draft.entity, draft.type, attribute, value);
    }
    if (!attribute.isId()) {
      return value.equals("") && !unique.claim(draft.entity, draft.type, attribute, value);
    }
    boolean wholeId =
        draft.type.associations().stream().noneMatch(each -> each.is(Flag.PART_OF_ID))
            && draft.type.attributes().stream()
                .filter(Attribute::isId)
                .allMatch(
                    each -> each.valueIn(draft.entity) != null && isFromConstructor(draft, each));
    return wholeId && !unique.claim(draft.entity, draft.type, attribute, value);
  }

  /** Whether the value is one of the usual ways to say that there is no id yet. */
  private static boolean isMarker(@Nullable Object value) {
    return (value instanceof Number number && number.doubleValue() <= 0)
        || (value instanceof String text && text.strip().matches("(0|-\\d+)?"))
        || new UUID(0, 0).equals(value);
  }

  private void unset(Draft draft, Attribute attribute) {
    draft.set(attribute, RecordCopier.unset(attribute.javaType()), store.journal());
    draft.madeUp.put(attribute.name(), null);
  }
}
