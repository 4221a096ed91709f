package org.testgraph.internal.quarkus;

import java.lang.annotation.Annotation;
import java.util.Optional;
import java.util.Set;
import org.testgraph.TestGraph;

/** Reads the name of a unit from the qualifiers of a bean or an injection point. */
final class Qualifiers {
  private static final String PERSISTENCE_UNIT = "io.quarkus.hibernate.orm.PersistenceUnit";

  private Qualifiers() {}

  /** The name in {@code @TestGraph}, which may be an empty string. */
  static Optional<String> testGraphUnit(Set<Annotation> qualifiers) {
    return qualifiers.stream()
        .filter(TestGraph.class::isInstance)
        .map(qualifier -> ((TestGraph) qualifier).unitName())
        // A look-up that names a unit may also have the plain qualifier of its Instance.
        .max(String::compareTo);
  }

  /** The name in Quarkus's own {@code @PersistenceUnit}. */
  static Optional<String> quarkusUnit(Set<Annotation> qualifiers) {
    return qualifiers.stream()
        .filter(qualifier -> qualifier.annotationType().getName().equals(PERSISTENCE_UNIT))
        .map(Qualifiers::valueOf)
        .findFirst();
  }

  private static String valueOf(Annotation qualifier) {
    try {
      return (String) qualifier.annotationType().getMethod("value").invoke(qualifier);
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("Cannot read the unit's name from " + qualifier, e);
    }
  }
}
