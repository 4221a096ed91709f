package org.testgraph.internal.create.value;

import java.util.Set;
import java.util.stream.Stream;
import org.testgraph.internal.model.Annotations;

/**
 * What Kotlin declares of a class. Without {@code kotlin-reflect}, a class counts as a Java one.
 */
public final class Kotlin {
  private static final ClassValue<Set<String>> NON_NULL =
      new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
          return isReadable(type) ? KotlinClasses.nonNullProperties(type) : Set.of();
        }
      };

  private Kotlin() {}

  /** Whether Bean Validation or Kotlin's type forbids null in the property. */
  public static boolean isRequired(Annotations property) {
    Class<?> declaring = property.declaring();
    return property.forbidNull()
        || (declaring != null && NON_NULL.get(declaring).contains(property.property()));
  }

  static boolean isReadable(Class<?> type) {
    if (Stream.of(type.getDeclaredAnnotations())
        .noneMatch(each -> each.annotationType().getName().equals("kotlin.Metadata"))) {
      return false;
    }
    try {
      Class.forName("kotlin.reflect.full.KClasses", false, Kotlin.class.getClassLoader());
      return true;
    } catch (ClassNotFoundException absent) {
      return false;
    }
  }
}
