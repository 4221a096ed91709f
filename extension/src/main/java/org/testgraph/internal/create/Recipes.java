package org.testgraph.internal.create;

import java.io.Serializable;
import java.lang.invoke.MethodType;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;

/**
 * The recipes from {@code withRecipe} and {@code withValue}, immutable. A later one wins over an
 * earlier one.
 */
public record Recipes(List<Recipe> all) implements Serializable {
  public static final Recipes NONE = new Recipes(List.of());

  /** What a recipe has given to one create, whose next attempt gets the same. */
  static final class Given {
    final List<Object> objects = new ArrayList<>();
    int used;
  }

  /**
   * One recipe. The persisters that have it share its count.
   *
   * @param attribute null if it makes the type itself. One for an attribute gives an {@link
   *     Optional}.
   */
  public record Recipe(
      Class<?> type,
      @Nullable String attribute,
      IntFunction<?> maker,
      AtomicInteger calls,
      @Nullable Given given)
      implements Serializable {

    /** The first few numbers are tried in turn, and then ever longer runs are passed over. */
    private static final int IN_TURN = 16;

    static final int MOST_TRIES = IN_TURN + 24;

    /** {@code attempt} counts the values before this one that were taken already. */
    Object next(int attempt) {
      if (given == null) {
        return call(attempt);
      }
      if (given.used == given.objects.size()) {
        given.objects.add(call(attempt));
      }
      return given.objects.get(given.used++);
    }

    private Object call(int attempt) {
      int number = calls.addAndGet(1 << Math.max(0, attempt - IN_TURN));
      Object made = maker.apply(number);
      if (attribute != null) {
        return Optional.ofNullable(made);
      }
      if (!type.isInstance(made)) {
        String found = made == null ? "null" : "a " + made.getClass().getSimpleName();
        throw new GraphException(
            "The recipe for %s gave %s for the number %d. Let it return a %1$s."
                .formatted(type.getSimpleName(), found, number));
      }
      return made;
    }
  }

  public static Recipes of(Class<?> type, IntFunction<?> maker) {
    Class<?> boxed = MethodType.methodType(type).wrap().returnType();
    return new Recipes(List.of(new Recipe(boxed, null, maker, new AtomicInteger(), null)));
  }

  public static Recipes ofValue(Class<?> type, String attribute, IntFunction<?> maker) {
    return new Recipes(List.of(new Recipe(type, attribute, maker, new AtomicInteger(), null)));
  }

  public Recipes and(Recipes later) {
    return new Recipes(Stream.concat(later.all.stream(), all.stream()).toList());
  }

  /** A copy for one create. A retry must not call a recipe anew, which may save what it gives. */
  Recipes remembering() {
    return new Recipes(
        all.stream()
            .map(each -> new Recipe(each.type, each.attribute, each.maker, each.calls, new Given()))
            .toList());
  }

  /** Each recipe repeats what it has given so far, or with {@code again} false forgets that. */
  void rewind(boolean again) {
    for (Recipe recipe : all) {
      if (recipe.given != null) {
        recipe.given.used = 0;
        if (!again) {
          recipe.given.objects.clear();
        }
      }
    }
  }

  @Nullable Recipe find(Class<?> type) {
    for (Recipe recipe : all) {
      if (recipe.type == type && recipe.attribute == null) {
        return recipe;
      }
    }
    return null;
  }
}
