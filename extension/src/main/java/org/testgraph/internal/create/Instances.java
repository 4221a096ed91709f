package org.testgraph.internal.create;

import jakarta.persistence.PersistenceException;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;
import org.testgraph.internal.create.Recipes.Recipe;
import org.testgraph.internal.model.Association.Flag;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.model.support.RecipeLine;
import org.testgraph.internal.model.table.Column;
import org.testgraph.internal.store.RowRule;
import org.testgraph.internal.store.Store;

/** Gives an entity of a wanted class: from a recipe, or else from the constructor of a subclass. */
record Instances(Store store, Drafts drafts, ValuePicker picker) {

  /** An entity as it was made. A recipe may give one that has a row. */
  record Instance(Object entity, Draft.Maker maker) {}

  /** {@code owner} is the draft that needs the entity, and null for a root. */
  Instance make(Class<?> wanted, @Nullable Draft owner, String via) {
    Recipe recipe = picker.recipes.find(wanted);
    EntityType type = recipe == null ? concreteType(wanted, owner) : store.model().type(wanted);
    recipe = recipe == null ? picker.recipes.find(type.javaType()) : recipe;
    String place = owner == null ? "" : ", at " + owner.path() + "." + via;
    if (recipe != null) {
      return new Instance(fromRecipe(recipe, owner == null, place), Draft.Maker.RECIPE);
    }
    try {
      return new Instance(picker.constructors.make(type), Draft.Maker.CONSTRUCTOR);
    } catch (RuntimeException failure) {
      boolean isWrapped = failure instanceof PersistenceException && failure.getCause() != null;
      Throwable cause = isWrapped ? failure.getCause() : failure;
      GraphException refusal =
          new GraphException(
              "Cannot make a %s%s: its constructor without arguments is missing or fails (%s). Give a recipe: %s"
                  .formatted(
                      type, place, cause, RecipeLine.of(Map.of(type.javaType(), List.of("")))));
      refusal.initCause(cause);
      throw refusal;
    }
  }

  /** Passes over the numbers whose unique values are taken, as they are after another persister. */
  private Object fromRecipe(Recipe recipe, boolean root, String place) {
    Object previous = null;
    for (int attempt = 0; ; attempt++) {
      Object entity = recipe.next(attempt);
      EntityType type = store.model().typeOf(entity);
      boolean exists = drafts.existing(entity) != null;
      if (!root && (exists || drafts.of(entity) != null)) {
        return entity;
      }
      if (exists && (store.context().contains(entity) || type.has(Trait.GENERATED_ID))) {
        throw new GraphException(
            "Cannot create a %s: its recipe gave one that is saved already. Let it return a new object, and pass saved ones to reusing."
                .formatted(type));
      }
      Attribute taken = takenIn(entity, type);
      Object value = taken == null ? null : taken.accessor().get(entity);
      boolean stuck = attempt == Recipe.MOST_TRIES || Objects.deepEquals(value, previous);
      if (taken == null || (stuck && root)) { // the call's own values may yet replace it
        return entity;
      }
      if (stuck) {
        throw new GraphException(
            "Cannot make a %s%s: %s.%s is unique, and its recipe gives only values that are taken. Use the recipe's number in it, or pass the one %1$s to reusing."
                .formatted(type, place, type, taken.name()));
      }
      previous = value;
    }
  }

  private @Nullable Attribute takenIn(Object entity, EntityType type) {
    for (Attribute each : store.schema().attributes(type)) {
      boolean chosen = each.limits().unique() == Uniqueness.ALONE && Basics.isFilled(each);
      Object value = chosen ? each.valueIn(entity) : null;
      if (value != null
          && !picker.placeholders.isAsInFresh(entity, type, each)
          && !picker.unique.isFree(entity, type, each, value)) {
        return each;
      }
    }
    return null;
  }

  /**
   * The class itself if it can have rows, else a subclass with a recipe, or that needs the least.
   */
  EntityType concreteType(Class<?> javaType, @Nullable Draft madeFor) {
    store.model().type(javaType);
    List<EntityType> types = store.model().concreteTypes(javaType);
    if (types.isEmpty()) {
      throw new GraphException(
          "Cannot create a %s: it is abstract, and the unit has no concrete subclass. List one in the unit."
              .formatted(javaType.getSimpleName()));
    }
    if (types.size() == 1) {
      return types.get(0);
    }
    Comparator<EntityType> best =
        Comparator.<EntityType, Boolean>comparing(type -> !isStorable(type))
            .thenComparing(type -> madeFor != null && madeFor.onTheWay(type.javaType()) != null)
            .thenComparing(type -> type.javaType() != javaType)
            .thenComparing(type -> picker.recipes.find(type.javaType()) == null)
            .thenComparing(type -> !Basics.canFill(type, picker.recipes))
            .thenComparing(
                type -> type.associations().stream().filter(each -> each.is(Flag.REQUIRED)).count())
            .thenComparing(type -> type.javaType().getName());
    return Collections.min(types, best);
  }

  /** Whether a CHECK allows the type's discriminator, and the mapping can read it again. */
  private boolean isStorable(EntityType type) {
    Column discriminator = type.tables().discriminator();
    return discriminator == null
        || (store.columns().canReadDiscriminator(type)
            && store.columns().rules(type).stream()
                .filter(rule -> rule.columns().size() == 1)
                .filter(rule -> rule.columns().get(0).name().equalsIgnoreCase(discriminator.name()))
                .allMatch(rule -> rule.accepts(List.of(List.of(RowRule.Cell.UNWRITTEN)))));
  }
}
