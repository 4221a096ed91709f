package org.testgraph.internal.create;

import java.lang.reflect.ParameterizedType;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute.Limits;

/**
 * Makes a key for a map that a draft is asked to fill.
 *
 * @param targets gives the entity for a key that is one
 */
record MapKeys(BiFunction<Draft, Association, @Nullable Object> targets) {
  /** The length of the key's column is unknown, and may be that of a language code. */
  private static final Limits SHORT = Limits.none(/* required= */ true).withSize(2, 0, 0);

  /** Returns null if the key is of one of the application's own types. */
  @Nullable Object make(Draft draft, String name, Annotations map) {
    Association link = draft.type.association(name + ".key");
    if (link != null) {
      return draft.inEntries.containsKey(link)
          ? draft.inEntries.get(link)
          : targets.apply(draft, link);
    }
    if (!(map.type() instanceof ParameterizedType generic)) {
      return null;
    }
    Annotations key = Annotations.none().declaredAs(generic.getActualTypeArguments()[0]);
    return draft.type.attributes().stream()
        .findFirst()
        .map(any -> Domain.usual(any.part(name, SHORT, key)))
        .map(usual -> usual.at(0))
        .orElse(null);
  }
}
