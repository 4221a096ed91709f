package org.testgraph.internal;

import java.io.Serializable;
import java.util.List;
import java.util.stream.Stream;
import org.testgraph.internal.create.Creation;
import org.testgraph.internal.create.Recipes;
import org.testgraph.internal.model.Ignored;
import org.testgraph.internal.remove.Rules;

/**
 * All that a persister has been told by the methods that return a new one. It is immutable.
 *
 * @param reused those of later calls come first
 */
record Settings(
    Rules rules, Ignored ignored, Recipes recipes, List<Object> reused, List<Class<?>> shared)
    implements Serializable {
  static final Settings NONE = of(Rules.NONE);

  static Settings of(Rules rules) {
    return new Settings(rules, Ignored.NONE, Recipes.NONE, List.of(), List.of());
  }

  static Settings of(Ignored ignored) {
    return new Settings(Rules.NONE, ignored, Recipes.NONE, List.of(), List.of());
  }

  static Settings of(Recipes recipes) {
    return new Settings(Rules.NONE, Ignored.NONE, recipes, List.of(), List.of());
  }

  static Settings reusing(List<Object> entities) {
    return new Settings(Rules.NONE, Ignored.NONE, Recipes.NONE, List.copyOf(entities), List.of());
  }

  static Settings sharing(List<Class<?>> types) {
    return new Settings(Rules.NONE, Ignored.NONE, Recipes.NONE, List.of(), List.copyOf(types));
  }

  /** These, with later ones that win over them. */
  Settings and(Settings later) {
    return new Settings(
        rules.and(later.rules),
        ignored.and(later.ignored),
        recipes.and(later.recipes),
        Stream.concat(later.reused.stream(), reused.stream()).toList(),
        Stream.concat(shared.stream(), later.shared.stream()).toList());
  }

  Creation.Hints hints() {
    return new Creation.Hints(recipes, reused, shared, ignored);
  }
}
