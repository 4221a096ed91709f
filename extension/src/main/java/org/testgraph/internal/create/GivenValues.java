package org.testgraph.internal.create;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.create.Recipes.Recipe;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Association.Storage;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Role;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.Model;
import org.testgraph.internal.model.support.Journal;
import org.testgraph.internal.store.Store;

/** Sets the attributes that {@code withValue} names, in each new object of their types. */
public final class GivenValues {
  /** A value that was set, with the recipe that gave it. */
  record Given(Recipe source, @Nullable Object value) {}

  private final Store store;
  private final ValuePicker picker;
  private final Drafts drafts;

  private final Embeddables embeddables;
  private final Map<EntityType, List<Recipe>> byType = new HashMap<>();

  /** Nothing undoes the changes in this journal. */
  private final Journal lasting = new Journal();

  GivenValues(Store store, Drafts drafts, ValuePicker picker, Embeddables embeddables) {
    this.store = store;
    this.drafts = drafts;
    this.picker = picker;
    this.embeddables = embeddables;
  }

  public static void checkName(Model model, Class<?> javaType, String name) {
    List<EntityType> types =
        model.find(javaType) != null ? List.of(model.type(javaType)) : model.typesOf(javaType);
    List<String> names = types.stream().flatMap(GivenValues::namesOf).distinct().sorted().toList();
    if (!names.contains(name)) {
      throw new IllegalArgumentException(
          "%s has no attribute '%s' that can be given a value. Name one of %s."
              .formatted(javaType.getSimpleName(), name, names));
    }
  }

  /** A generated id cannot be given, and nor can a link inside the elements of a collection. */
  private static Stream<String> namesOf(EntityType type) {
    return Stream.concat(
        type.attributes().stream()
            .filter(each -> each.role() != Role.PROVIDED_ID)
            .map(Attribute::name),
        type.associations().stream()
            .filter(each -> each.storage() != Storage.ENTRY)
            .map(Association::name));
  }

  /** For an object that the caller's values are about to see. No later attempt takes this back. */
  void preset(Draft draft) {
    embeddables.unshare(draft, lasting);
    recipesOf(draft.type).forEach(recipe -> set(draft, recipe, lasting));
    draft.isPreset = true;
  }

  /** In an object of the caller's, just the attributes that are unset get values. */
  void give(Draft draft) {
    if (draft.isPreset) {
      return;
    }
    draft.given.clear();
    embeddables.unshare(draft, store.journal());
    recipesOf(draft.type).stream()
        .filter(recipe -> isOpen(draft, recipe))
        .toList()
        .forEach(recipe -> set(draft, recipe, store.journal()));
    forgetReplaced(draft);
  }

  /** Each attribute's latest recipe, in the order in which those recipes were given. */
  private List<Recipe> recipesOf(EntityType type) {
    return byType.computeIfAbsent(
        type,
        each -> {
          Set<String> left = namesOf(type).collect(Collectors.toCollection(HashSet::new));
          List<Recipe> own = new ArrayList<>();
          for (Recipe recipe : picker.recipes.all()) {
            if (recipe.type().isAssignableFrom(type.javaType())
                && left.remove(recipe.attribute())) {
              own.add(0, recipe);
            }
          }
          return own;
        });
  }

  private boolean isOpen(Draft draft, Recipe recipe) {
    Association link = draft.type.association(nameOf(recipe));
    if (link == null) {
      Attribute attribute = draft.attribute(nameOf(recipe)).findAny().orElseThrow();
      return draft.maker != Draft.Maker.CALLER
          || picker.placeholders.isAsInFresh(draft.entity, draft.type, attribute);
    }
    // An object that the value itself has led to gets none, or that would go on for ever.
    for (Draft each = draft; each.from != null; each = each.from) {
      Given way = each.from.given.get(each.via);
      if (way != null && way.source.calls() == recipe.calls()) {
        return false;
      }
    }
    return !drafts.isImplied(draft, link)
        && (draft.maker != Draft.Maker.CALLER || link.slot().loadedTargets(draft.entity).isEmpty());
  }

  private void set(Draft draft, Recipe recipe, Journal journal) {
    String name = nameOf(recipe);
    makeEmbeddables(draft, name, journal);
    Association link = draft.type.association(name);
    Object value;
    if (link == null) {
      Attribute attribute =
          store.schema().attributes(draft.type).stream()
              .filter(each -> each.name().equals(name))
              .findAny()
              .orElseThrow();
      value = freeValue(draft, attribute, recipe);
      embeddables.setPart(draft, attribute, value, journal);
    } else {
      value = next(recipe, 0);
      link(draft, link, value, journal);
    }
    draft.given.put(name, new Given(recipe, value));
  }

  /**
   * An embeddable's recipe still gives its other attributes, and a record that guards its
   * constructor gets them at once.
   */
  private void makeEmbeddables(Draft draft, String name, Journal journal) {
    for (Attribute outer : store.schema().attributes(draft.type)) {
      if (outer.role() == Role.EMBEDDED && name.startsWith(outer.name() + ".")) {
        if (draft.get(outer) == null) {
          embeddables.set(draft, outer, journal);
        }
        embeddables.replaceByCopy(draft, outer, journal);
      }
    }
  }

  /** Passes over the numbers whose values a unique column has already, as a recipe does. */
  private @Nullable Object freeValue(Draft draft, Attribute attribute, Recipe recipe) {
    boolean isUnique =
        attribute.limits().unique() == Uniqueness.ALONE && attribute.role() != Role.ELEMENTS;
    Object previous = null;
    for (int attempt = 0; ; attempt++) {
      Object value = fitted(draft, attribute, next(recipe, attempt));
      if (value == null
          || !isUnique
          || attempt == Recipe.MOST_TRIES
          || Objects.deepEquals(value, previous)
          || picker.unique.claim(draft.entity, draft.type, attribute, value)) {
        return value;
      }
      previous = value;
    }
  }

  /** The number that a recipe is called with may serve as it is for a {@code long}. */
  private static @Nullable Object fitted(Draft draft, Attribute attribute, @Nullable Object value) {
    if (attribute.role() == Role.ELEMENTS) {
      if (value instanceof Collection<?> elements) {
        elements.forEach(each -> check(draft, attribute.name(), attribute.boxedType(), each));
        return attribute.accessor().newCollection(new ArrayList<>(elements));
      }
      return value instanceof Map<?, ?> entries
          ? new LinkedHashMap<>(entries)
          : check(draft, attribute.name(), Collection.class, value);
    }
    Class<?> type = attribute.boxedType();
    if (value == null && !attribute.javaType().isPrimitive()) {
      return null;
    }
    return type == Long.class && value instanceof Integer number
        ? (Object) number.longValue()
        : check(draft, attribute.name(), type, value);
  }

  private static void link(Draft draft, Association link, @Nullable Object value, Journal journal) {
    if (!link.is(Flag.MANY)) {
      Object target = value == null ? null : check(draft, link.name(), link.target(), value);
      link.slot().set(draft.entity, target, journal);
      return;
    }
    List<Object> members = new ArrayList<>();
    ((Collection<?>) check(draft, link.name(), Collection.class, value))
        .forEach(each -> members.add(check(draft, link.name(), link.target(), each)));
    link.slot().replace(draft.entity, old -> null, journal);
    if (!link.slot().canAdd() || !link.slot().add(draft.entity, members, journal).isEmpty()) {
      throw new GraphException(
          "withValue cannot fill %s: it cannot tell the new members or their keys apart. Add them in the values that you pass to create."
              .formatted(link));
    }
  }

  private static Object check(Draft draft, String name, Class<?> wanted, @Nullable Object value) {
    if (value == null || !wanted.isInstance(value)) {
      String found = value == null ? "null" : "a " + value.getClass().getSimpleName();
      throw new GraphException(
          "The value for %s.%s is %s. Let withValue give a %s there."
              .formatted(draft.type, name, found, wanted.getSimpleName()));
    }
    return value;
  }

  /** Forgets each given value that the caller, or a value for its embeddable, has replaced. */
  void forgetReplaced(Draft draft) {
    if (!draft.given.isEmpty()) {
      draft.given.entrySet().removeIf(each -> !holds(draft, each.getKey(), each.getValue().value));
    }
  }

  private boolean holds(Draft draft, String name, @Nullable Object value) {
    Association link = draft.type.association(name);
    if (link == null) {
      return Objects.deepEquals(draft.get(draft.attribute(name).findAny().orElseThrow()), value);
    }
    Object target = link.slot().loadedTargets(draft.entity).stream().findAny().orElse(null);
    return link.is(Flag.MANY)
        || target == value
        || (target != null && value != null && store.model().proxies().resolve(value) == target);
  }

  private static @Nullable Object next(Recipe recipe, int attempt) {
    return ((Optional<?>) recipe.next(attempt)).orElse(null);
  }

  private static String nameOf(Recipe recipe) {
    return requireNonNull(recipe.attribute());
  }
}
