package org.testgraph.internal.create;

import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongUnaryOperator;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.create.Recipes.Recipe;
import org.testgraph.internal.create.value.Candidates;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.create.value.KotlinEntities;
import org.testgraph.internal.create.value.OwnTypes;
import org.testgraph.internal.create.value.Validation;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Attribute;
import org.testgraph.internal.model.Attribute.Uniqueness;
import org.testgraph.internal.model.EntityType;
import org.testgraph.internal.model.EntityType.Trait;
import org.testgraph.internal.store.Store;

/**
 * Picks a basic value that is valid and free: from a recipe if there is one, else a made-up one.
 */
final class ValuePicker {
  private static final String USED_UP =
      "it is unique, and the values that can be made up are all taken";
  static final int JUMPS = 24;
  private static final long MOST_TRIES = 100_000;
  private static final long MOST_IN_TURN = 2000;

  /** How many invalid values in a row end a run. The usual ones may have to pass a checksum. */
  private static final int USUAL_MISSES = 200;

  private static final int OTHER_MISSES = 24;

  /** A range that draws by chance is used up once it repeats its values this many times over. */
  private static final long REPEATS = 100;

  /** A value, or else the reason why there is none. */
  record Pick(@Nullable Object value, String reason) {
    /** Whether there are valid values, and rows have them all. */
    boolean isUsedUp() {
      return reason.equals(USED_UP);
    }
  }

  final Recipes recipes;
  private final Validation validation;
  final UniqueValues unique;
  final OwnTypes ownTypes;
  final KotlinEntities constructors;
  final Placeholders placeholders;
  private final IdentityHashMap<Attribute, Candidates> candidates = new IdentityHashMap<>();

  /** For each attribute, the range that its last value came from. */
  private final IdentityHashMap<Attribute, Integer> lastRange = new IdentityHashMap<>();

  private final IdentityHashMap<Attribute, Attribute> elements = new IdentityHashMap<>();
  private final IdentityHashMap<Attribute, Pick> failed = new IdentityHashMap<>();

  ValuePicker(Store store, Recipes recipes, UniqueValues unique, List<Object> roots) {
    this.recipes = recipes;
    this.validation = Validation.of(store);
    this.ownTypes = new OwnTypes(validation, store.columns(), this::recipeFor);
    this.unique = unique;
    this.constructors = new KotlinEntities(store.model(), ownTypes, store::instantiate);
    this.placeholders = new Placeholders(store, unique, constructors, roots);
  }

  private @Nullable Supplier<Object> recipeFor(Class<?> type) {
    Recipe recipe = recipes.find(type);
    return recipe == null ? null : () -> recipe.next(0);
  }

  boolean hasRecipe(Attribute attribute) {
    return recipes.find(attribute.boxedType()) != null;
  }

  Candidates candidates(EntityType type, Attribute attribute) {
    Candidates known = candidates.get(attribute);
    if (known == null) {
      known = new Candidates(attribute, ownTypes, type.has(Trait.VALIDATED_INSERTS));
      candidates.put(attribute, known);
    }
    return known;
  }

  /** Whether the provider's validation would reject the value. */
  boolean rejects(EntityType type, Attribute attribute, @Nullable Object value) {
    Annotations constraints = attribute.annotations();
    return type.has(Trait.VALIDATED_INSERTS)
        && ((value != null && !constraints.isEmpty()) || candidates(type, attribute).areCustom())
        && !validation.accepts(constraints, value).orElse(true);
  }

  Pick pick(Draft draft, Attribute attribute, long serial) {
    Recipe recipe = recipes.find(attribute.boxedType());
    if (recipe != null) {
      return fromRecipe(draft, attribute, recipe);
    }
    Pick pick = failed.get(attribute);
    pick = pick == null ? madeUp(draft, attribute, serial) : pick;
    if (pick.value == null) {
      failed.put(attribute, pick);
    }
    return pick;
  }

  /** A further basic element of a collection, different from the present elements if possible. */
  Pick pickElement(Draft draft, Attribute collection, List<Object> present) {
    Attribute element =
        elements.computeIfAbsent(
            collection, each -> each.element().with(each.limits().shared(), List.of()));
    Recipe recipe = recipes.find(element.boxedType());
    if (recipe != null) {
      return fromRecipe(draft, element, recipe);
    }
    Pick pick = madeUp(draft, element, present.size());
    Domain usual = Domain.usual(element);
    return pick.value != null && usual != null && usual.isChoice()
        ? new Pick(usual.at(present.size()), "")
        : pick;
  }

  private Pick fromRecipe(Draft draft, Attribute attribute, Recipe recipe) {
    String gives = "the recipe for %s gives ".formatted(recipe.type().getSimpleName());
    for (int attempt = 0; attempt < Recipe.MOST_TRIES; attempt++) {
      Object value = recipe.next(attempt);
      if (!candidates(draft.type, attribute).fitsColumn(value)
          || rejects(draft.type, attribute, value)) {
        return new Pick(
            null,
            gives + "'%s', which does not fit its column or its constraints".formatted(value));
      }
      if (attribute.limits().unique() != Uniqueness.ALONE
          || unique.claim(draft.entity, draft.type, attribute, value)) {
        return new Pick(value, "");
      }
    }
    return new Pick(null, "it is unique, and " + gives + "only values that are taken");
  }

  private Pick madeUp(Draft draft, Attribute attribute, long serial) {
    Candidates source = candidates(draft.type, attribute);
    Search search = new Search(draft, attribute, source);
    int number = lastRange.getOrDefault(attribute, 0);
    for (Domain range = source.range(number); range != null; range = source.range(++number)) {
      Object value = range.size() == 0 ? null : search.next(range, number, serial);
      if (value != null) {
        lastRange.put(attribute, number);
        return new Pick(value, "");
      }
    }
    if (search.firstValid == null) {
      return new Pick(null, source.obstacle());
    }
    return attribute.limits().unique() == Uniqueness.WITH_OTHERS
        ? new Pick(search.firstValid, "")
        : new Pick(null, USED_UP);
  }

  /**
   * The first value from a rule's range that is valid, and free if it has to be; null if there is
   * none. It is not claimed yet.
   */
  @Nullable Object firstIn(Draft draft, Attribute attribute, Domain range) {
    Predicate<Object> isValid = candidates(draft.type, attribute)::acceptAny;
    if (attribute.limits().unique() == Uniqueness.NONE) {
      return isValid.test(range.at(0)) ? range.at(0) : null;
    }
    long count = Math.min(range.size(), MOST_IN_TURN);
    for (long index = 0; index < count && isValid.test(range.at(index)); index++) {
      unique.expect(draft.type, attribute, range, index, range.at(index));
      if (unique.isFree(draft.entity, draft.type, attribute, range.at(index))) {
        return range.at(index);
      }
    }
    return null;
  }

  /** The same range, starting at the draft's own value. */
  Domain ownPart(Draft draft, Domain range) {
    return range.from(draft.serial + unique.laneIn(range));
  }

  /** The search for one value. */
  private final class Search {
    private final Draft draft;
    private final Attribute attribute;
    private final Candidates source;
    private @Nullable Object firstValid;
    private long found;

    Search(Draft draft, Attribute attribute, Candidates source) {
      this.draft = draft;
      this.attribute = attribute;
      this.source = source;
    }

    /**
     * Starts at a row's serial number, and for a unique value past the taken ones that earlier rows
     * have met.
     */
    @Nullable Object next(Domain range, int number, long serial) {
      int misses = number == 0 ? USUAL_MISSES : OTHER_MISSES;
      if (attribute.limits().unique() == Uniqueness.NONE) {
        return in(range, range.isChoice() ? 0 : serial, misses);
      }
      AtomicLong shift = unique.shift(draft.type, attribute, number);
      long before = shift.get();
      long start = serial + before + unique.laneIn(range);
      Object value = in(range, start, misses);
      if (value != null && found > start && !range.isChoice()) {
        shift.accumulateAndGet(before + found - start, Math::max);
      }
      return value;
    }

    /** Jumps ever further to get past a run of existing rows, then tries each value in turn. */
    @Nullable Object in(Domain range, long start, int misses) {
      boolean shared = attribute.limits().unique() == Uniqueness.NONE;

      long count = Math.min(range.size(), MOST_TRIES);
      Object value = range.at(start);
      if (source.accept(value)) {
        if (!shared) {
          unique.expect(draft.type, attribute, range, start, value);
        }
        if (shared || unique.claim(draft.entity, draft.type, attribute, value)) {
          found = start;
          return value;
        }
      }
      value = shared ? null : along(range, step -> start + (1L << step) - 1, JUMPS, 1);
      value = value != null ? value : along(range, step -> start + step, count, misses);
      return value != null || start == 0 ? value : along(range, step -> step, count, misses);
    }

    private @Nullable Object along(Domain range, LongUnaryOperator index, long steps, int misses) {
      int missed = 0;
      Set<Object> seen = new HashSet<>();
      long repeats = 0;
      for (long step = 0;
          step < steps && missed < misses && repeats <= REPEATS * seen.size();
          step++) {
        found = index.applyAsLong(step);
        Object value = range.at(found);
        missed = source.accept(value) ? 0 : missed + 1;
        if (missed == 0) {
          firstValid = firstValid == null ? value : firstValid;
          if (attribute.limits().unique() == Uniqueness.NONE
              || unique.claim(draft.entity, draft.type, attribute, value)) {
            return value;
          }
        }
        repeats = seen.add(value) ? 0 : repeats + 1;
      }
      return null;
    }
  }
}
