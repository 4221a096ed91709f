package org.testgraph.internal.create;

import java.lang.reflect.ParameterizedType;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.create.value.Domain;
import org.testgraph.internal.model.Annotations;
import org.testgraph.internal.model.Association;
import org.testgraph.internal.model.Attribute.Limits;

/**
 * Makes a key for a map that a draft is asked to fill.
 *
 * @param targets gives the key of a map whose keys are entities
 */
record MapKeys(BiFunction<Draft, Association, @Nullable Object> targets) {
  /** The length of the key's column is unknown, and may be that of a language code. */
  private static final Limits SHORT = Limits.none(/* required= */ true).withSize(2, 0, 0);

  private static final int MOST = 100;

  /** The keys to choose from; none if the keys are of one of the application's own types. */
  List<Object> make(Draft draft, String name, Annotations map) {
    Association link = draft.type.association(name + ".key");
    if (link != null) {
      return Stream.ofNullable(
              draft.inEntries.containsKey(link)
                  ? draft.inEntries.get(link)
                  : targets.apply(draft, link))
          .toList();
    }
    if (!(map.type() instanceof ParameterizedType generic)) {
      return List.of();
    }
    Annotations key = Annotations.none().declaredAs(generic.getActualTypeArguments()[0]);
    return draft.type.attributes().stream()
        .findFirst()
        .map(any -> Domain.usual(any.part(name, SHORT, key)))
        .map(
            usual -> LongStream.range(0, Math.min(MOST, usual.size())).mapToObj(usual::at).toList())
        .orElse(List.of());
  }
}
