package org.testgraph.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Model;

/** Checks the arguments of the public API. */
final class Arguments {
  private Arguments() {}

  static <T> T present(@Nullable T value, String name) {
    if (value == null) {
      throw new IllegalArgumentException("The argument '" + name + "' is null. Pass a value.");
    }
    return value;
  }

  static List<Object> allPresent(@Nullable Collection<?> values, String name) {
    List<Object> copy = new ArrayList<>(present(values, name));
    if (copy.stream().anyMatch(Objects::isNull)) {
      throw new IllegalArgumentException(
          "The argument '" + name + "' holds a null. Pass entities only.");
    }
    return copy;
  }

  /**
   * For a result that is of the argument's entity class or a subclass. A proxy's class is not that.
   */
  @SuppressWarnings("unchecked")
  static <T> T sameTypeAs(Model model, T argument, Object result) {
    return (T) model.typeOf(argument).javaType().cast(result);
  }
}
