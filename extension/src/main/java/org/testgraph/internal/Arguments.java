package org.testgraph.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.testgraph.internal.model.Model;

/** Checks the arguments of the public API. */
public final class Arguments {
  private Arguments() {}

  /** For a method that an implementation from outside the library was written without. */
  public static UnsupportedOperationException unsupported(Object persister, String method) {
    return new UnsupportedOperationException(
        "%s does not implement %s. Override it, or call it on a persister of TestGraph's."
            .formatted(persister.getClass().getName(), method));
  }

  static <T> T present(@Nullable T value, String name) {
    if (value == null) {
      throw new IllegalArgumentException("The argument '" + name + "' is null. Pass a value.");
    }
    return value;
  }

  static int notNegative(int value, String name) {
    if (value < 0) {
      throw new IllegalArgumentException(
          "The argument '%s' is %d. Pass 0 or more.".formatted(name, value));
    }
    return value;
  }

  static List<Object> allPresent(@Nullable Collection<?> values, String name) {
    List<Object> copy = new ArrayList<>(present(values, name));
    if (copy.contains(null)) {
      throw new IllegalArgumentException(
          "The argument '" + name + "' holds a null. Pass entities only.");
    }
    return copy;
  }

  /** Casts the result to the argument's entity class, which is not the class of a proxy. */
  @SuppressWarnings("unchecked")
  static <T> T sameTypeAs(Model model, T argument, Object result) {
    return (T) model.typeOf(argument).javaType().cast(result);
  }
}
