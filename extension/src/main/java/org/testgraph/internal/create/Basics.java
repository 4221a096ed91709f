package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.attribute.Entry;
import org.testgraph.internal.create.value.Candidates;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.create.value.Kotlin;
import org.testgraph.internal.create.value.Numbers;
import org.testgraph.internal.create.value.Revealing;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.Lookup;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.store.Schema;
import org.testgraph.internal.store.Store;

/** Fills the ids, basics, embeddables and element collections that are required and still unset. */
final class Basics {
  private final Store store;

  private final Extras extras;
  private final ValuePicker picker;

  private final Obstacles obstacles;
  private final Embeddables embeddables;
  private final MapKeys mapKeys;

  private final IdentityHashMap<Attribute, Boolean> takesNull = new IdentityHashMap<>();

  Basics(
      Store store,
      Extras extras,
      ValuePicker picker,
      Obstacles obstacles,
      Embeddables embeddables,
      MapKeys mapKeys) {
    this.mapKeys = mapKeys;

    this.embeddables = embeddables;
    this.extras = extras;
    this.store = store;
    this.picker = picker;
    this.obstacles = obstacles;
  }

  /** Whether every attribute that a type's instances must have is sure to get a value. */
  static boolean canFill(EntityType type, Recipes recipes) {
    return type.attributes().stream()
        .filter(each -> isFilled(each) && isRequired(each))
        .allMatch(each -> Candidates.arePlain(each) || recipes.find(each.boxedType()) != null);
  }

  /** Fills those of the attributes that need a value. */
  void fill(Draft draft, List<Lookup> lookups, List<Attribute> attributes) {
    lookups.forEach(lookup -> lookUp(draft, lookup));
    fill(draft, draft.entity, attributes, "", draft.serial);
  }

  /** Where the rows that a key refers to cannot be made, the key names an existing row. */
  private void lookUp(Draft draft, Lookup lookup) {
    Object entity = draft.entity;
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
    // An enum gets its usual constant here too, if the table has that.
    List<Object> values = List.of();
    Object usual = unset.javaType().isEnum() ? picker.pick(draft, unset, 0).value() : null;
    if (usual != null) {
      Journal trial = new Journal();
      unset.accessor().set(entity, usual, trial);
      values = store.reader().firstValues(lookup, entity);
      trial.undo();
    }
    values = values.isEmpty() ? store.reader().firstValues(lookup, entity) : values;
    if (values.isEmpty()) {
      obstacles.addWithoutRecipe(
          draft,
          unset.name(),
          "it refers to the table %s, which has no row for it, and none can be made. Insert one first"
              .formatted(lookup.constraint().referenced().table().label()));
    }
    for (int i = 0; i < values.size(); i++) {
      attributes.get(i).accessor().set(entity, values.get(i), store.journal());
    }
  }

  /** A made-up value in a foreign key would name no row. */
  static boolean isInKey(Schema schema, EntityType type, Attribute attribute) {
    Column column = attribute.column();
    if (column == null) {
      return false;
    }
    String name = column.fullName();
    return Stream.of(type.associations(), type.referrers(), schema.plainKeys(type))
        .flatMap(List::stream)
        .anyMatch(link -> link.columnNames().contains(name));
  }

  /** Fills an attribute that may be null, because a foreign key is to repeat it. */
  void require(Draft draft, Attribute attribute) {
    if (isFilled(attribute) && attribute.valueIn(draft.entity) == null) {
      set(draft, draft.entity, attribute, attribute.name(), draft.serial);
    }
  }

  /**
   * Gives a key a valid interim value until its target has an id, as Bean Validation looks before
   * the insert. The last of the usual values is taken, because it names no row.
   */
  void setInterim(Object entity, Attribute attribute) {
    if (attribute.role() == Role.BASIC
        && Number.class.isAssignableFrom(attribute.boxedType())
        && attribute.valueIn(entity) == null
        && Candidates.arePlain(attribute)) {
      Domain domain = requireNonNull(Domain.usual(attribute));
      attribute.accessor().set(entity, domain.at(domain.size() - 1), store.journal());
    }
  }

  /** {@code target} is the draft's object, or an element of it whose name is in {@code prefix}. */
  private void fill(
      Draft draft, Object target, List<Attribute> attributes, String prefix, long serial) {
    for (Attribute attribute : attributes) {
      String name = prefix.isEmpty() ? attribute.name() : prefix + attribute.name();
      if (attribute.role() == Role.EMBEDDED
          && attribute.accessor().get(target) == null
          && (isNeeded(attribute, target)
              || draft.wanted.stream().anyMatch(each -> (each + ".").startsWith(name + ".")))) {
        setEmbeddable(draft, target, attribute, name, serial);
      }
    }
    for (Attribute attribute : attributes) {
      String name = prefix.isEmpty() ? attribute.name() : prefix + attribute.name();
      if (!attribute.accessor().isReachable(target)) {
        continue;
      }
      if (attribute.role() == Role.ELEMENTS) {
        fillElements(draft, target, attribute, name, serial);
      } else if (isFilled(attribute) && needsValue(draft, target, attribute)) {
        if (isLeftToCallbacks(draft, attribute)) {
          draft.fillAfterCallbacks(
              () -> {
                if (needsValue(draft, target, attribute)) {
                  set(draft, target, attribute, name, serial);
                }
              });
        } else {
          set(draft, target, attribute, name, serial);
        }
      }
    }
  }

  /** A callback knows better than a guess how to make a value of the application's own type. */
  private boolean isLeftToCallbacks(Draft draft, Attribute attribute) {
    return draft.type.has(Trait.PERSIST_CALLBACKS)
        && !extras.isRetry()
        && !attribute.isId()
        && !picker.hasRecipe(attribute)
        && !picker.candidates(draft.type, attribute).haveUsualValues();
  }

  private void setEmbeddable(
      Draft draft, Object target, Attribute attribute, String name, long serial) {
    draft.noteEmbeddable(name, attribute.javaType());
    if (target != draft.entity) {
      attribute.accessor().set(target, embeddables.make(draft, attribute, serial), store.journal());
    } else if (!embeddables.set(draft, attribute, store.journal())) {
      refuseRecord(draft, name, attribute);
    }
  }

  private void refuseRecord(Draft draft, String name, Attribute record) {
    obstacles.addValue(draft, name, record, guardOf(record), () -> true);
  }

  private static String guardOf(Attribute record) {
    return "the constructor of %s throws for all the values that were tried"
        .formatted(record.javaType().getSimpleName());
  }

  private void set(Draft draft, Object target, Attribute attribute, String name, long serial) {
    Attribute.Accessor accessor = attribute.accessor();
    ValuePicker.Pick pick = picker.pick(draft, attribute, serial);
    Object before = accessor.get(target);
    if (pick.value() == null) {
      BooleanSupplier isStillUnset = () -> Objects.deepEquals(accessor.get(target), before);
      obstacles.addValue(draft, name, attribute, pick.reason(), isStillUnset);
    } else {
      store(
          draft,
          target,
          attribute,
          draft.isSample ? revealing(draft, attribute, pick.value()) : pick.value());
    }
    if (pick.isUsedUp()) {
      obstacles.noteUsedUp(draft);
    }
  }

  /** A value that is unique or constrained stays as it was picked. */
  private static Object revealing(Draft draft, Attribute attribute, Object value) {
    return draft
        .attribute(attribute.name())
        .filter(
            mapped ->
                attribute.limits().unique() == Uniqueness.NONE && Candidates.arePlain(attribute))
        .filter(
            mapped ->
                !mapped
                    .annotations()
                    .has(
                        "Min",
                        "Max",
                        "DecimalMin",
                        "DecimalMax",
                        "Digits",
                        "Negative",
                        "NegativeOrZero"))
        .map(mapped -> Revealing.of(mapped, value))
        .findAny()
        .orElse(value);
  }

  /** A record that the call has made may take nulls, and yet refuse the usual value. */
  private void store(Draft draft, Object target, Attribute attribute, Object value) {
    try {
      attribute.accessor().set(target, value, store.journal());
      if (target == draft.entity && !picker.hasRecipe(attribute)) {
        draft.madeUp.put(attribute.name(), value);
      }
    } catch (RuntimeException guarded) {
      Attribute record =
          embeddables
              .recordAround(draft, attribute)
              .filter(each -> target == draft.entity)
              .orElseThrow(() -> guarded);
      if (!draft.embeddables.containsKey(record.name())
          || !embeddables.setFilled(draft, record, store.journal())
          || attribute.accessor().get(target) == null) {
        refuseRecord(draft, record.name(), record);
      }
    }
  }

  private static boolean isNeeded(Attribute embedded, Object target) {
    return embedded.limits().required()
        || (Kotlin.isRequired(embedded.annotations()) && embedded.accessor().isReachable(target));
  }

  /** Gives an element to each empty element collection of a stored object. */
  void addElements(Draft stored) {
    for (Attribute each : store.schema().attributes(stored.type)) {
      if (each.role() == Role.ELEMENTS
          && each.accessor().isReachable(stored.entity)
          && Entry.allIn(stored.get(each)).isEmpty()) {
        stored.ask(List.of(each.name()));
        fillElements(stored, stored.entity, each, each.name(), stored.serial);
      }
    }
  }

  private void fillElements(
      Draft draft, Object target, Attribute attribute, String name, long serial) {
    Object current = attribute.accessor().get(target);
    Collection<?> present =
        current instanceof Map<?, ?> map
            ? map.values()
            : current instanceof Collection<?> some ? some : List.of();
    List<Object> elements = new ArrayList<>(present);
    boolean embeddable = !attribute.parts().isEmpty();
    int least = attribute.annotations().minSize();
    boolean isAsked = draft.asked.contains(name);
    int wanted =
        isAsked
            ? Math.max(1, least)
            : current != null || Kotlin.isRequired(attribute.annotations()) || least == 0
                ? least
                : -1;
    while (elements.size() < wanted) {
      if (embeddable) {
        draft.noteEmbeddable(name, attribute.javaType());
      }
      ValuePicker.Pick pick =
          embeddable
              ? new ValuePicker.Pick(
                  embeddables.make(draft, attribute, serial + elements.size()), guardOf(attribute))
              : picker.pickElement(draft, attribute, elements);
      if (pick.value() == null) {
        obstacles.addValue(draft, name, attribute, pick.reason(), () -> true);
        return;
      }
      elements.add(pick.value());
    }
    for (int i = 0; embeddable && i < elements.size(); i++) {
      fill(draft, elements.get(i), attribute.parts(), name + ".", serial + i);
      if (isAsked) {
        fillOnePart(draft, elements.get(i), attribute, serial + i);
      }
    }
    if (elements.size() > present.size() || (current == null && wanted == 0)) {
      Object collection = attribute.accessor().newCollection(elements);
      if (collection == null && isAsked && elements.size() == 1) {
        collection = mapWith(draft, attribute, elements.get(0));
      }

      if (collection == null) {
        obstacles.add(draft, name, "it is a map that must have entries");
      } else {
        attribute.accessor().set(target, collection, store.journal());
      }
    }
  }

  /** Hibernate drops an element that has nothing but nulls. */
  private void fillOnePart(Draft draft, Object element, Attribute collection, long serial) {
    List<Attribute> parts =
        collection.parts().stream()
            .filter(each -> each.role() == Role.BASIC && each.accessor().isReachable(element))
            .toList();
    if (parts.stream().allMatch(each -> each.accessor().get(element) == null)) {
      parts.stream()
          .filter(Candidates::arePlain)
          .findFirst()
          .ifPresent(
              part -> set(draft, element, part, collection.name() + "." + part.name(), serial));
    }
  }

  private @Nullable Object mapWith(Draft draft, Attribute attribute, Object element) {
    Object key =
        mapKeys.make(draft, attribute.name(), attribute.annotations()).stream()
            .findFirst()
            .orElse(null);
    Object map = key == null ? null : attribute.accessor().newCollection(List.of());
    if (map != null) {
      Entry.fill(map, List.of(new Entry(key, element)));
    }
    return map;
  }

  static boolean isFilled(Attribute attribute) {
    return attribute.role() == Role.ASSIGNED_ID || attribute.role() == Role.BASIC;
  }

  static boolean isRequired(Attribute attribute) {
    return attribute.role() == Role.ASSIGNED_ID
        || attribute.limits().required()
        || Kotlin.isRequired(attribute.annotations());
  }

  /** A value that somebody chose stays, even if it is invalid. */
  private boolean needsValue(Draft draft, Object target, Attribute attribute) {
    Object value = attribute.accessor().get(target);
    if (target != draft.entity) {
      boolean chosen = value != null && draft.maker != Draft.Maker.CONSTRUCTOR;
      return isUnset(attribute, value) || (!chosen && picker.rejects(draft.type, attribute, value));
    }
    if (draft.given.containsKey(attribute.name()) || isChosenZero(draft, attribute)) {
      return false;
    }
    boolean isWanted =
        (draft.isSample ? attribute.valueIn(target) : value) == null
            && draft.wanted.contains(attribute.name());
    return isUnset(attribute, value)
        || (isWanted && !isInKey(store.schema(), draft.type, attribute))
        || (value == null && !takesNull.computeIfAbsent(attribute, store.columns()::canHoldNull))
        || (picker.rejects(draft.type, attribute, value)
            && picker.placeholders.isFromConstructor(draft, attribute));
  }

  private boolean isChosenZero(Draft draft, Attribute attribute) {
    return draft.maker != Draft.Maker.CONSTRUCTOR
        && attribute.javaType().isPrimitive()
        && !attribute.isId()
        && draft.get(attribute) instanceof Number zero
        && zero.doubleValue() == 0
        && isUnset(attribute, zero)
        && (picker.placeholders.isCleared(draft, attribute)
            || picker.placeholders.mayMeanZero(draft, attribute));
  }

  /** A primitive cannot be null, so its default counts as unset where it would not do. */
  private static boolean isUnset(Attribute attribute, @Nullable Object value) {
    if (value == null) {
      return isRequired(attribute);
    }
    if (attribute.annotations().minSize() > 0 && !(value instanceof Number)) {
      return isEmpty(value);
    }
    if (!attribute.javaType().isPrimitive()) {
      return false;
    }
    if (value instanceof Boolean flag) {
      return !flag && attribute.annotations().has("AssertTrue");
    }
    if (value instanceof Character character) {
      return character == 0;
    }
    return ((Number) value).doubleValue() == 0
        && (attribute.limits().unique() != Uniqueness.NONE || !Numbers.allowZero(attribute));
  }

  static boolean isEmpty(Object value) {
    return value.equals("")
        || (value instanceof Collection<?> members && members.isEmpty())
        || (value instanceof Map<?, ?> entries && entries.isEmpty())
        || (value.getClass().isArray() && java.lang.reflect.Array.getLength(value) == 0);
  }
}
