package org.testgraph.internal.attribute;

import java.lang.reflect.Constructor;
import java.util.Optional;

/** Keeps each class's constructor without arguments, as the lookup costs more than the call. */
public final class Constructors {
  private static final ClassValue<Optional<Constructor<?>>> KNOWN =
      new ClassValue<>() {
        @Override
        protected Optional<Constructor<?>> computeValue(Class<?> type) {
          try {
            Constructor<?> constructor = type.getDeclaredConstructor();
            constructor.setAccessible(true);
            return Optional.of(constructor);
          } catch (NoSuchMethodException hasNone) {
            return Optional.empty();
          }
        }
      };

  private Constructors() {}

  /** The constructor can be called even if it is private. */
  public static Constructor<?> of(Class<?> type) throws NoSuchMethodException {
    return KNOWN
        .get(type)
        .orElseThrow(() -> new NoSuchMethodException(type.getName() + ".<init>()"));
  }
}
