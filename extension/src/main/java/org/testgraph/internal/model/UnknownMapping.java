package org.testgraph.internal.model;

import org.jspecify.annotations.Nullable;
import org.testgraph.GraphException;

/**
 * A mapping of a kind that TestGraph does not understand.
 *
 * @param name {@code Entity.attribute}
 * @param target the class that the mapping may refer to, or null if it refers to no entity
 */
public record UnknownMapping(String name, String kind, @Nullable Class<?> target) {

  boolean mayReferTo(Class<?> javaType) {
    return target != null && target.isAssignableFrom(javaType);
  }

  GraphException refusal() {
    return new GraphException(
        "%s is mapped with %s, which TestGraph does not support. Use the EntityManager for these entities, or map it in a standard way."
            .formatted(name, kind));
  }
}
